# Points as collections of numbers, and results as the caller's own polynomials.

const Box = Union{RealPoint,CriticalPoint}

coordinates(point::Box)::Vector{Interval} = point.coordinates
coordinates(disc::Disc)::Vector{ComplexF64} = disc.approximate

Base.length(point::Union{Box,Disc})::Int = length(coordinates(point))
Base.firstindex(::Union{Box,Disc})::Int = 1
Base.lastindex(point::Union{Box,Disc})::Int = length(point)
Base.getindex(point::Union{Box,Disc}, index) = coordinates(point)[index]
Base.eltype(::Type{<:Box}) = Interval
Base.eltype(::Type{Disc}) = ComplexF64

function Base.iterate(point::Union{Box,Disc}, (list, index) = (coordinates(point), 1))
    return index > length(list) ? nothing : (list[index], (list, index + 1))
end

# Equal boxes are the same point. Two different boxes can hold one point too.
content(point::Box)::Tuple = ntuple(field -> getfield(point, field), nfields(point))
content(disc::Disc)::Tuple = (disc.center, disc.radius, disc.multiplicity)
content(optimum::Optimum)::Tuple = (optimum.verdict, optimum.value, optimum.points)

for T in (RealPoint, CriticalPoint, Disc, Optimum)
    @eval Base.:(==)(a::$T, b::$T)::Bool = content(a) == content(b)
    @eval Base.hash(a::$T, seed::UInt)::UInt = hash(content(a), seed)
end

Base.float(interval::Interval)::Float64 = Float64(interval)
Base.BigFloat(interval::Interval) = BigFloat((interval.low + interval.high) / 2)
Base.convert(::Type{T}, interval::Interval) where {T<:AbstractFloat} = T(BigFloat(interval))
Base.float(point::Box)::Vector{Float64} = Float64.(point.coordinates)
Base.float(disc::Disc)::Vector{ComplexF64} = disc.approximate

"""
    polynomials(result, t) -> (w, v, denominator)

The parametrization in the ring of `t`, which is the generator of your own polynomial ring, or any element of a ring.
"""
function polynomials(result::Result, t)::NamedTuple
    found = applicable(parent, t) ? ring_characteristic(parent(t)) : nothing
    found === nothing || found == result.characteristic || result.characteristic == 0 ||
        input_error("the result is over GF($(result.characteristic)), and the ring has characteristic $found")
    horner(coefficients) = foldr((coefficient, sum) -> sum * t + coefficient, coefficients, init = zero(t))
    return (w = horner(result.w), v = map(horner, result.v), denominator = horner(result.denominator))
end

"""
    equations(result, variables) -> Vector

Generators of the ideal of the points, without multiplicities, in the ring of your own `variables`.
"""
function equations(result::Result, variables)::Vector
    length(variables) == length(result.variables) || input_error("the result has $(length(result.variables)) variables")
    w, v, denominator = polynomials(result, sum(weight * x for (weight, x) in zip(result.linear_form, variables)))
    return [[w]; [denominator * x - numerator for (x, numerator) in zip(variables, v)]]
end
