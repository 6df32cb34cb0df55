# The rings and variables of other packages' polynomials.
#
# Such a polynomial is read through its text, which looks the same over Q, GF(p) or a number field, and for
# two variables of one name. So its package is asked, by the names of its types and functions: we depend on none.

# Types of AbstractAlgebra, Nemo, Singular.jl and Oscar, with their older names. Any other ring is refused.
const INTEGER_RINGS = (:Integers, :ZZRing, :FlintIntegerRing)
const NUMBER_RINGS = (
    INTEGER_RINGS..., :Rationals, :QQField, :FlintRationalField, :Floats,
    :zzModRing, :ZZModRing, :NmodRing, :FmpzModRing, :N_ZpField, :N_ZnRing,
)
const RESIDUE_RINGS = (:ResidueRing, :ResidueField, :ResRing, :ResField)
const LAURENT_RINGS = (:LaurentPolyRing, :LaurentMPolyRing, :LaurentPolynomialRing)
const POLYNOMIAL_RINGS = (:PolyRing, :MPolyRing, :UniversalPolyRing, :RationalFunctionField, LAURENT_RINGS...)
# The `Number`s that are expressions, in Symbolics, HomotopyContinuation.jl, SymEngine.jl and SymPy.jl.
const SYMBOLIC_NUMBERS = (:Num, :Expression, :Variable, :Basic, :SymbolicObject)

"What the text of a polynomial does not say."
mutable struct Origin
    characteristic::Int
    # By name, the kind of each variable and the variable itself; see `identify!`.
    variables::Dict{String,Pair}
    # The variables of a Laurent ring.
    units::Vector{String}
end

lineage(type::Type)::Vector{Type} = type === Any ? Type[] : Type[type; lineage(supertype(type))]
is_a(x, names::Symbol...)::Bool = any(type -> nameof(type) in names, lineage(typeof(x)))

"The value at `x` of the function `name` of the package that defines its type or a supertype, or `nothing`."
function ask_package(name::Symbol, x)
    for package in parentmodule.(lineage(typeof(x)))
        isdefined(package, name) && applicable(getfield(package, name), x) && return getfield(package, name)(x)
    end
    return nothing
end

"The characteristic of a ring of AbstractAlgebra, Nemo, Singular.jl or Oscar, or `nothing`."
function ring_characteristic(ring)::Union{Int,Nothing}
    found = ask_package(:characteristic, ring)
    found === nothing && return nothing
    # Nemo's integers are no `Integer`s.
    p = parse(BigInt, string(found))
    is_supported = p == 0 || 2 <= p < 2^31 && all(divisor -> Int(p) % divisor != 0, 2:isqrt(Int(p)))
    is_supported || input_error("the coefficients have characteristic $p, which is neither 0 nor a prime below 2^31")
    return p
end

"Refuses what is not over Q or GF(p) in commuting variables. A type that tells nothing is over Q."
function origin_of(polynomial)::Origin
    origin = Origin(0, Dict(), [])
    add_polynomial!(origin, polynomial)
    return origin
end

function add_polynomial!(origin::Origin, f)::Nothing
    if applicable(parent, f) || f isa Number && !is_a(f, SYMBOLIC_NUMBERS...)
        add_coefficient!(origin, f)
    elseif is_a(f, :RationalPoly, :AbstractRationalFunction)
        foreach(part -> add_polynomial!(origin, part), (numerator(f), denominator(f)))
    else
        for variable in (is_a(f, :AbstractPolynomialLike) ? ask_package(:variables, f) : ())
            occursin(r"NonCommutative|PolyVar\{false", string(typeof(variable))) &&
                input_error("the variable $variable is noncommutative")
            add_variable!(origin, string(variable), :multivariate => variable)
        end
        # The first is MultivariatePolynomials' name, and the second that of Polynomials.jl.
        coefficients = something(ask_package(:coefficients, f), ask_package(:coeffs, f), ())
        foreach(coefficient -> add_coefficient!(origin, coefficient), coefficients)
    end
    return nothing
end

function add_coefficient!(origin::Origin, coefficient)::Nothing
    if coefficient isa Union{Integer,Rational,AbstractFloat}
        exact(coefficient)  # refuses a float that may have been rounded
    elseif applicable(parent, coefficient)
        add_ring!(origin, parent(coefficient))
    else
        input_error("coefficients of type $(typeof(coefficient)) are not known to lie in Q or GF(p)")
    end
    return nothing
end

function add_ring!(origin::Origin, ring)::Nothing
    if is_number_ring(ring)
        origin.characteristic = common_characteristic(origin.characteristic, ring_characteristic(ring))
    elseif is_a(ring, :FracField, :UniversalRing)
        add_ring!(origin, ask_package(:base_ring, ring))
    # In Singular.jl a quotient ring has the type of a polynomial ring.
    elseif is_a(ring, POLYNOMIAL_RINGS...) && ask_package(:is_quotient_ring, ring) !== true
        add_ring!(origin, something(ask_package(:coefficient_ring, ring), ask_package(:base_ring, ring)))
        names = string.(something(ask_package(:symbols, ring), Symbol[]))
        kind = (typeof(ring), origin.characteristic, names)
        foreach(i -> add_variable!(origin, names[i], kind => (ring, i)), eachindex(names))
        is_a(ring, LAURENT_RINGS...) && append!(origin.units, names)
    else
        input_error("the ring must be Q, GF(p) or a commutative polynomial ring over them, not $ring")
    end
    return nothing
end

is_number_ring(ring)::Bool =
    is_a(ring, NUMBER_RINGS...) ||
    is_a(ring, :FinField) && ask_package(:order, ring) == ask_package(:characteristic, ring) ||
    is_a(ring, RESIDUE_RINGS...) && is_a(ask_package(:base_ring, ring), INTEGER_RINGS...)

function add_variable!(origin::Origin, name::String, variable::Pair)::Nothing
    isequal(get!(origin.variables, name, variable), variable) || refuse_namesake(name)
    return nothing
end

refuse_namesake(name::String) = input_error("two different variables have the name $name")

"""
Ties the program's names to other packages' variables. A name may stand for one of each kind, so that x in
Z[x] is x in Q[x, y]. Two of one kind were made to be different.
"""
function identify!(program::Program, variables)::Nothing
    for (name, (kind, variable)) in variables
        # A name such as "a + b" would be read as an expression.
        haskey(program.objects, name) || c_program_variable(c_program_new(), name)
        isequal(get!(get!(Dict, program.objects, name), kind, variable), variable) || refuse_namesake(name)
    end
    return nothing
end

identify!(program::Program, source::Program)::Nothing =
    identify!(program, (name => variable for (name, kinds) in source.objects for variable in kinds))

"The same for an item of a list of variables."
identify_listed!(program::Program, variable)::Nothing =
    variable isa Union{AbstractString,Node} ? nothing : identify!(program, origin_of(variable).variables)

"Polynomials over Q combine with those over GF(p), and are then reduced modulo p."
function common_characteristic(p::Int, q::Int)::Int
    p == 0 || q == 0 || p == q || input_error("polynomials over GF($p) and GF($q) cannot be combined")
    return max(p, q)
end

# A number with a point or an exponent, unless it is the end of a name.
const PRINTED_FLOAT = r"(?<![\w.])(?:\d+\.\d*(?:[eE][-+]?\d+)?|\d+[eE][-+]?\d+)"

"The parser reads decimals exactly. So each must be a float that was not rounded, printed in full."
function check_printed_floats(text::String)::Nothing
    for found in eachmatch(PRINTED_FLOAT, text)
        printed = BigFloat(found.match, precision = 4length(found.match) + 64)
        exact(Float64(printed)) == printed || refuse_rounded(found.match)
    end
    return nothing
end
