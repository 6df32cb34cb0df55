# Discs around complex points. There can be millions, so each number is fetched when it is asked for.

"""
    Disc

A disc in each coordinate, around one point. Strings are decimals, and exact as written.

| Property | Content |
|:--|:--|
| `approximate` | the center as a `Vector{ComplexF64}`; the radius does not cover this rounding |
| `center` | the strings `(re, im)` for each coordinate |
| `radius` | a string; no coordinate of the point is farther from the center's |
| `is_real`, `multiplicity` | `is_real` is proved either way |
| `value` | for `selection = :critical`, the objective's as `(center, radius, approximate)`; otherwise `nothing` |
| `is_undecided` | whether the point is so near the boundary of an inequality that it may fail it |
"""
struct Disc
    handle::Handle
    point::Int64
end

Base.propertynames(::Disc, private::Bool = false) = (:approximate, :center, :radius, :is_real, :multiplicity, :value, :is_undecided)

# Inlined, so that the type of `disc.approximate` is inferred.
@inline function Base.getproperty(disc::Disc, name::Symbol)
    handle, point = getfield(disc, :handle), getfield(disc, :point)
    name === :approximate && return approximate_center(handle, point)
    name === :center && return exact_center(handle, point)
    name === :radius && return c_discs_radius(handle, point)
    name === :is_real && return c_discs_is_real(handle, point) == 1
    name === :multiplicity && return c_discs_multiplicity(handle, point)
    name === :value && return disc_value(handle, point)
    name === :is_undecided && return c_discs_is_undecided(handle, point) == 1
    return getfield(disc, name)
end

function approximate_center(handle::Handle, point::Int64)::Vector{ComplexF64}
    part(which, variable) = c_discs_approximate(handle, point, which, variable)
    return [complex(part(PART.real, i), part(PART.imaginary, i)) for i in 0:c_discs_variable_count(handle)-1]
end

exact_center(handle::Handle, point::Int64)::Vector{NamedTuple{(:re, :im),Tuple{String,String}}} =
    map((re, im) -> (re = re, im = im), c_discs_center(handle, point, PART.real), c_discs_center(handle, point, PART.imaginary))

function disc_value(handle::Handle, point::Int64)
    c_discs_has_value(handle, point) == 1 || return nothing
    center, radius = c_discs_value(handle, point), c_discs_value_radius(handle, point)
    return (center = center, radius = radius, approximate = c_discs_approximate_value(handle, point))
end

"""
    Discs

A read-only vector of disjoint [`Disc`](@ref)s.

| Field | Content |
|:--|:--|
| `variables` | in the order of the coordinates |
| `complete` | whether it is proved that, before the selection, no isolated point was missing |
| `certainty` | that none was missing: `:proved`, `:probable` or `:unproved` |
| `reason` | why none is missing, or else what is known about the rest |
| `positive_dimensional` | whether the search saw such a component; it can miss one |
"""
struct Discs <: AbstractVector{Disc}
    handle::Handle
    count::Int
    variables::Vector{String}
    complete::Bool
    reason::String
    positive_dimensional::Bool
    certainty::Symbol
end

function Discs(handle::Handle)
    complete, positive_dimensional = c_discs_complete(handle) == 1, c_discs_positive_dimensional(handle) == 1
    certainty = name_of(CERTAINTY, c_discs_certainty(handle))
    return Discs(handle, c_discs_count(handle), c_discs_variables(handle), complete, c_discs_reason(handle), positive_dimensional, certainty)
end

Base.size(discs::Discs)::Tuple{Int} = (discs.count,)

function Base.getindex(discs::Discs, index::Int)::Disc
    checkbounds(discs, index)
    return Disc(discs.handle, index - 1)
end

listing(discs::Discs, format::Union{Symbol,AbstractString})::Handle =
    c_discs_text(discs.handle, number_of(LISTING, format, "format"))

"""
    export_discs(discs; format = :json) -> String

What [`complex_points`](@ref) gave, as `:json` or `:csv`. CSV does not say whether the list is complete.
"""
export_discs(discs::Discs; format = :json)::String = c_text_get(listing(discs, format))

"""
    save_discs(path, discs; format)

Writes what [`export_discs`](@ref) gives, without holding it whole. The format is `:csv` for a path that
ends in `.csv`, and otherwise `:json`. An old file is replaced only once the new one is complete.
"""
save_discs(path::AbstractString, discs::Discs; format = endswith(path, ".csv") ? :csv : :json)::Nothing =
    c_text_write(listing(discs, format), path)
