# Points of a real set of any dimension.

const Sample = Vector{Union{Rational{BigInt},Interval}}

"""
    Samples

A read-only vector of points of a real set, which is empty just if the set is. The rational points come first,
in exact fractions. A coordinate of another point is a fraction or an [`Interval`](@ref).

| Field | Content |
|:--|:--|
| `variables` | in the order of the coordinates |
| `verdict` | `:empty` or `:nonempty` |
| `certainty` | that no component is missed, or with `any = true` of the verdict: `:proved` or `:probable` |
"""
struct Samples <: AbstractVector{Sample}
    handle::Handle
    variables::Vector{String}
    verdict::Symbol
    certainty::Symbol
    points::List{Sample}
end

function Samples(handle::Handle, variables::Vector{String})
    boxes = c_samples_points(handle)
    point(i) = Sample([side.low == side.high ? side.low : side for side in read_sides(boxes, i)])
    points = List(boxes, Sample[point(i) for i in 0:c_points_count(boxes)-1])
    certainty = name_of(CERTAINTY, c_samples_certainty(handle))
    return Samples(handle, variables, isempty(points) ? :empty : :nonempty, certainty, points)
end

Base.size(samples::Samples)::Tuple{Int} = size(samples.points)
Base.getindex(samples::Samples, index::Int)::Sample = samples.points[index]

"""
    sample(set; any = false, precision = 64) -> Samples

At least one point on each connected component of a real set, or with `any = true` just one. The set, from
[`solution_set`](@ref) or [`parse_set`](@ref), may be singular, unbounded and of any dimension.
"""
sample(set::Problem; keywords...)::Samples = run_job(sample, set; keywords...)

function start_job(::typeof(sample), set::Problem; any::Bool = false, precision::Integer = DEFAULT_PRECISION, keywords...)::Job
    sampling = any ? SAMPLING.any : SAMPLING.each_component
    job = c_job_sample(set.handle, sampling, precision, options_over(set.ring_characteristic; keywords...))
    return Job(job, job -> Samples(c_job_take_samples(job), set.variables))
end

"The same [`Samples`](@ref) to another precision, in bits."
refine(samples::Samples, precision::Integer; keywords...)::Samples = run_job(refine, samples, precision; keywords...)

function start_job(::typeof(refine), samples::Samples, precision::Integer; keywords...)::Job
    job = c_job_refine_samples(samples.handle, precision, options(; keywords...))
    return Job(job, job -> Samples(c_job_take_samples(job), samples.variables))
end

"""
    exact(samples, index) -> (result, position)

A parametrization whose `real_points(result)[position]` is `samples[index]`. Its other points need not lie in the set.
"""
function exact(samples::Samples, index::Integer)::NamedTuple
    checkbounds(samples, index)
    return (result = Result(c_samples_result(samples.handle, index - 1)), position = c_samples_position(samples.handle, index - 1) + 1)
end

plot(set::Problem, samples::Samples; keywords...)::Picture = plot(set, samples.points; keywords...)

function Base.summary(io::IO, samples::Samples)
    print(io, isempty(samples) ? "The empty set" : counted(length(samples), "sample"))
    print(io, " in ", join(samples.variables, ", "), " (certainty: ", samples.certainty, ")")
end

Base.show(io::IO, samples::Samples) = summary(io, samples)

tuple_text(numbers)::String = "(" * join((x isa Rational && isinteger(x) ? numerator(x) : x for x in numbers), ", ") * ")"

function Base.show(io::IO, ::MIME"text/plain", samples::Samples)
    summary(io, samples)
    foreach(point -> print(io, "\n ", tuple_text(point)), Iterators.take(samples, SHOWN_ROWS))
    length(samples) > SHOWN_ROWS && print(io, "\n and ", length(samples) - SHOWN_ROWS, " more")
    return nothing
end
