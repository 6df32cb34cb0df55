# The number of real points of a problem with parameters, region by region.

"""
    Region

A rational `sample` of the parameters, and the number of `real` points throughout its connected component. With one
parameter, `ends` has the ends of the open interval, each an [`Interval`](@ref) or infinite; otherwise it is `nothing`.
"""
struct Region
    sample::Vector{Rational{BigInt}}
    real::Int
    ends::Union{NTuple{2,Union{Interval,Float64}},Nothing}
end

function Region(handle::Handle, region::Int64)
    count = c_regions_parameter_count(handle)
    function end_of(which, infinite)
        point = c_regions_end(handle, region, which)
        return c_points_count(point) == 0 ? infinite : only(read_sides(point, 0))
    end
    ends = count == 1 ? (end_of(END.low, -Inf), end_of(END.high, Inf)) : nothing
    return Region([parse_rational(c_regions_sample(handle, region, i)) for i in 0:count-1], c_regions_real_count(handle, region), ends)
end

"""
    Regions

A read-only vector of [`Region`](@ref)s, with the names of the `parameters`, a `certainty`, and the irreducible factors of
the `boundary` as strings. Nothing is claimed where one of those vanishes.
"""
struct Regions <: AbstractVector{Region}
    handle::Handle
    parameters::Vector{String}
    boundary::Vector{String}
    certainty::Symbol
    items::Vector{Region}
end

function Regions(handle::Handle)
    listed(read, count) = [read(handle, i) for i in 0:count(handle)-1]
    parameters, boundary = listed(c_regions_parameter, c_regions_parameter_count), listed(c_regions_boundary, c_regions_boundary_count)
    return Regions(handle, parameters, boundary, name_of(CERTAINTY, c_regions_certainty(handle)), listed(Region, c_regions_count))
end

Base.size(regions::Regions)::Tuple{Int} = size(regions.items)
Base.getindex(regions::Regions, index::Int)::Region = regions.items[index]

"""
    classify(problem; precision = 64) -> Regions

How many real isolated points that meet the inequalities a problem with parameters has, for all values of those off a
boundary. Each connected component of the rest gets at least one sample.
"""
classify(problem::Problem; keywords...)::Regions = run_job(classify, problem; keywords...)

start_job(::typeof(classify), problem::Problem; precision::Integer = DEFAULT_PRECISION, keywords...)::Job =
    Job(c_job_classify(problem.handle, precision, options_over(problem.ring_characteristic; keywords...)), Regions ∘ c_job_take_regions)

"The regions of two parameters, filled by their number of real points."
plot(regions::Regions; keywords...)::Picture = run_job(plot, regions; keywords...)

start_job(::typeof(plot), regions::Regions; keywords...)::Job =
    Job(c_job_plot_regions(regions.handle, options(; keywords...)), Picture ∘ c_text_get ∘ c_job_take_text)

function Base.show(io::IO, region::Region)
    print(io, counted(region.real, "real point"), " at ", tuple_text(region.sample))
    region.ends === nothing || print(io, ", from ", region.ends[1], " to ", region.ends[2])
    return nothing
end

function Base.summary(io::IO, regions::Regions)
    print(io, counted(length(regions), "region"), " of ", join(regions.parameters, ", "), " (certainty: ", regions.certainty, ")")
end
