# Stand-ins for other packages, with the parts of their interfaces that Rankdrop uses.

"Like AbstractAlgebra: every element has a `parent` ring, whose supertypes say what it is."
module MockAlgebra
abstract type NCRing end
abstract type Ring <: NCRing end
abstract type Field <: Ring end
abstract type FinField <: Field end
abstract type FracField <: Field end
abstract type NumField <: Field end
abstract type MPolyRing <: Ring end
abstract type LaurentMPolyRing <: Ring end
abstract type ResidueRing <: Ring end
abstract type SeriesRing <: Ring end
abstract type FreeAssociativeAlgebra <: NCRing end
abstract type RingElem end
function characteristic end
function order end
function base_ring end
function symbols end
function gens end

struct Ideal
    list::Vector
end
gens(ideal::Ideal) = ideal.list
end

"Like Nemo, Oscar and Singular.jl, which extend AbstractAlgebra's functions, and have integers of their own."
module MockNemo
using ..MockAlgebra: Ring, Field, FinField, FracField, NumField, MPolyRing, LaurentMPolyRing, ResidueRing
using ..MockAlgebra: SeriesRing, FreeAssociativeAlgebra, RingElem
import ..MockAlgebra: characteristic, order, base_ring, symbols

struct ZZRingElem <: RingElem
    value::BigInt
end
Base.show(io::IO, n::ZZRingElem) = print(io, n.value)
Base.:(==)(a::ZZRingElem, b::ZZRingElem) = a.value == b.value

struct ZZRing <: Ring end
struct QQField <: FracField end
struct AbsSimpleNumField <: NumField end
struct PadicField <: Field end
struct ArbField <: Field end
struct AcbField <: Field end
characteristic(::Union{Ring,FreeAssociativeAlgebra}) = ZZRingElem(0)

struct ZZModRing <: Ring
    n::Int
end
struct EuclideanRingResidueRing <: ResidueRing
    base::Ring
    n::Int
end
struct FqField <: FinField
    n::Int
    degree::Int
end
characteristic(ring::Union{ZZModRing,EuclideanRingResidueRing,FqField}) = ZZRingElem(ring.n)
order(field::FqField) = ZZRingElem(field.n^field.degree)

struct Fractions <: FracField
    base::Ring
end
base_ring(ring::Union{EuclideanRingResidueRing,Fractions}) = ring.base

# Each call makes a new ring, as `cached = false` does.
for (name, super) in (
    :Polynomials => MPolyRing, :SingularQuotient => MPolyRing, :Laurent => LaurentMPolyRing,
    :MPolyQuoRing => Ring, :Series => SeriesRing, :Free => FreeAssociativeAlgebra,
)
    @eval mutable struct $name <: $super
        base::Ring
        symbols::Vector{Symbol}
    end
    @eval base_ring(ring::$name) = ring.base
    @eval symbols(ring::$name) = ring.symbols
    @eval characteristic(ring::$name) = characteristic(ring.base)
end
is_quotient_ring(ring::MPolyRing) = ring isa SingularQuotient

struct Poly <: RingElem
    ring::Any
    text::String
end
Base.parent(f::Poly) = f.ring
Base.show(io::IO, f::Poly) = print(io, f.text)
end

"Like MultivariatePolynomials and DynamicPolynomials: `coefficients` of any type, and `variables` that are objects."
module MockMultivariate
abstract type AbstractPolynomialLike{T} end
struct Commutative end
struct NonCommutative end

struct Variable{V} <: AbstractPolynomialLike{Int}
    name::String
    id::Symbol
end
Variable(name::String, V::Type = Commutative) = Variable{V}(name, gensym())
coefficients(::Variable) = [1]
variables(x::Variable) = [x]
Base.show(io::IO, x::Variable) = print(io, x.name)

struct Polynomial{T} <: AbstractPolynomialLike{T}
    a::Vector{T}
    text::String
    variables::Vector
end
Polynomial(a::Vector, text::String) = Polynomial(a, text, [])
coefficients(f::Polynomial) = f.a
variables(f::Polynomial) = f.variables
Base.show(io::IO, f::Polynomial) = print(io, f.text)

struct RationalPoly
    num::AbstractPolynomialLike
    den::AbstractPolynomialLike
end
Base.numerator(f::RationalPoly) = f.num
Base.denominator(f::RationalPoly) = f.den
Base.show(io::IO, f::RationalPoly) = print(io, "(", f.num, ") / (", f.den, ")")
end

"Like Symbolics' `Num`: a `Real` that holds an expression."
struct Num <: Real
    text::String
end
Base.show(io::IO, f::Num) = print(io, f.text)

"Like an element of GaloisFields.jl, which prints as an integer."
struct Residue <: Number
    value::Int
end

const RINGS = Dict{Int,MockNemo.Polynomials}()

function over(modulus::Integer, text::String)
    base = modulus == 0 ? MockNemo.QQField() : MockNemo.ZZModRing(modulus)
    return MockNemo.Poly(get!(RINGS, modulus, MockNemo.Polynomials(base, [:y, :x])), text)
end

"Exports the names that Oscar and HomotopyContinuation.jl share with Rankdrop."
module MockRival
export solve, Homotopy
solve(x) = nothing
struct Homotopy end
end
