# What the operations return, as exact Julia numbers.

parse_integer(text::AbstractString)::BigInt = parse(BigInt, text)

function parse_rational(text::String)::Rational{BigInt}
    parts = split(text, '/')
    return parse_integer(parts[1]) // (length(parts) == 1 ? one(BigInt) : parse_integer(parts[2]))
end

const Factor = NamedTuple{(:multiplicity, :w),Tuple{Int,Vector{BigInt}}}

"""
    Result

The points `x[i] = v[i](t) / denominator(t)` at the roots `t` of `w`, where `t` is the value of the
linear form and the denominator is `w′`. A polynomial is its coefficients, lowest degree first, as
`evalpoly` takes them.

| Field | Content |
|:--|:--|
| `variables`, `characteristic`, `point_count` | |
| `point_kind` | `:isolated`, or `:simple` if only those were asked for |
| `linear_form`, `w`, `v`, `denominator` | the integer form; see also [`monic`](@ref) |
| `multiplicities` | the factors of `w`, each as `(multiplicity, w)` |
| `completeness` | `:bound_attained`, `:confirmed` or `:conditional` |
| `certainty` | that no point is missing: `:proved`, `:probable` or `:unproved` |
| `diagnostics` | `start`, `branches`, `diverged`, `on_components`, `underdetermined`, `retries`, `fallbacks`, `method`, `positive_dimensional`, `overdetermined`, `reason` |

    Result(; variables, linear_form, w, v)

Your own rational parametrization, as the start of a [`Homotopy`](@ref).
"""
struct Result
    handle::Handle
    variables::Vector{String}
    characteristic::Int
    point_count::Int
    point_kind::Symbol
    linear_form::Vector{BigInt}
    w::Vector{BigInt}
    v::Vector{Vector{BigInt}}
    denominator::Vector{BigInt}
    multiplicities::Vector{Factor}
    completeness::Symbol
    certainty::Symbol
    diagnostics::NamedTuple{(keys(DIAGNOSTIC)..., :reason),Tuple{Symbol,Int,Int,Int,Bool,Int,Int,Symbol,Bool,Bool,String}}
end

function Result(handle::Handle)
    characteristic = c_result_characteristic(handle)
    w, v, denominator = parametrization(parse_integer, handle, FORM.integer)
    factor(i) = Factor((c_result_factor_multiplicity(handle, i), parse_integer.(c_result_factor(handle, i))))
    return Result(
        handle,
        c_result_variables(handle),
        characteristic,
        length(w) - 1,
        name_of(POINTS, c_result_point_kind(handle)),
        parse_integer.(c_result_linear_form(handle)),
        w,
        v,
        denominator,
        Factor[factor(i) for i in 0:c_result_factor_count(handle)-1],
        name_of(COMPLETENESS, c_result_completeness(handle)),
        name_of(CERTAINTY, c_result_certainty(handle)),
        read_diagnostics(handle),
    )
end

function read_diagnostics(handle::Handle)::NamedTuple
    numbers = map(which -> c_result_diagnostic(handle, which), DIAGNOSTIC)
    others = (
        start = name_of(START, numbers.start),
        underdetermined = numbers.underdetermined == 1,
        method = name_of(METHOD, numbers.method),
        positive_dimensional = numbers.positive_dimensional == 1,
        overdetermined = numbers.overdetermined == 1,
        reason = c_result_method_reason(handle),
    )
    return merge(numbers, others)
end

function Result(; variables, linear_form, w, v)
    all(numerator -> length(numerator) == length(w) - 1, v) || input_error("each v needs one coefficient fewer than w")
    numbers(list) = string_list(String[number_text(number) for number in list])
    names = string_list(String[string(name) for name in items(variables)])
    return Result(c_result_from_parametrization(names, numbers(linear_form), numbers(w), numbers(Iterators.flatten(v))))
end

# One coefficient at a time, so that Ctrl-C works while a huge result is converted.
function parametrization(read::Function, handle::Handle, form::Int)::NamedTuple
    degree, characteristic = c_result_point_count(handle), c_result_characteristic(handle)
    w = [read(c_result_w_at(handle, form, power)) for power in 0:degree]
    T = eltype(w)
    numerator(i) = T[read(c_result_v_at(handle, form, i - 1, power)) for power in 0:degree-1]
    v = Vector{T}[numerator(i) for i in eachindex(c_result_variables(handle))]
    in_field(c) = characteristic == 0 ? c : mod(c, characteristic)
    return (w = w, v = v, denominator = T[in_field(power * w[power+1]) for power in 1:degree])
end

"""
    monic(result) -> (w, v, denominator)

The parametrization with a monic `w`, in `Rational{BigInt}`s. It costs a gcd for each coefficient.
"""
monic(result::Result)::NamedTuple = parametrization(parse_rational, result.handle, FORM.monic)

content(r::Result)::Tuple = (r.variables, r.characteristic, r.point_kind, r.linear_form, r.w, r.v, r.multiplicities, r.completeness)
Base.:(==)(a::Result, b::Result)::Bool = content(a) == content(b)
Base.hash(result::Result, seed::UInt)::UInt = hash(content(result), seed)

"""
    Interval

A closed interval from `low` to `high`, which are equal where the number is exact. `Float64` gives
the nearest double to its middle, and `in` tests a number exactly. It prints with up to `digits`
significant digits, which tell its point from the others of the list.
"""
struct Interval
    low::Rational{BigInt}
    high::Rational{BigInt}
    approximate::Float64
    digits::Int
end

Interval(low, high, approximate) = Interval(low, high, approximate, USUAL_DIGITS)

Base.Float64(interval::Interval) = interval.approximate
Base.in(number::Real, interval::Interval)::Bool = interval.low <= number <= interval.high
Base.:(==)(a::Interval, b::Interval)::Bool = a.low == b.low && a.high == b.high
Base.hash(interval::Interval, seed::UInt)::UInt = hash((interval.low, interval.high), seed)

"A box that holds exactly one real point: its `coordinates` as [`Interval`](@ref)s, and its `multiplicity`."
struct RealPoint
    coordinates::Vector{Interval}
    multiplicity::Int
end

"""
A real point with an [`Interval`](@ref) around the objective's `value`. Its `level` is the number of
distinct smaller values in the list, so equal levels mean exactly equal values.
"""
struct CriticalPoint
    coordinates::Vector{Interval}
    multiplicity::Int
    value::Interval
    level::Int
end

function read_sides(handle::Handle, point::Int64)::Vector{Interval}
    low, high = (parse_rational.(c_points_corner(handle, point, which)) for which in END)
    return [Interval(low[i], high[i], c_points_approximate(handle, point, i - 1)) for i in eachindex(low)]
end

function read_value(handle::Handle, point::Int64)::Interval
    low, high = (parse_rational(c_points_value(handle, point, which)) for which in END)
    return Interval(low, high, c_points_approximate_value(handle, point))
end

RealPoint(handle::Handle, point::Int64) = RealPoint(read_sides(handle, point), c_points_multiplicity(handle, point))

function CriticalPoint(handle::Handle, point::Int64)
    box = RealPoint(handle, point)
    return CriticalPoint(box.coordinates, box.multiplicity, read_value(handle, point), c_points_level(handle, point))
end

"""
    Optimum

| Field | Content |
|:--|:--|
| `verdict` | `:global` if no feasible point is better, `:infimum` if the value is not attained, `:unbounded` or `:infeasible` |
| `certainty` | of the verdict: `:proved` or `:probable` |
| `reason` | the grounds of the verdict |
| `value` | an [`Interval`](@ref) around the best value, attained or not, or `nothing` |
| `points` | those found with that value, each as an `Interval` per variable |
"""
struct Optimum
    verdict::Symbol
    reason::String
    value::Union{Interval,Nothing}
    points::Vector{Vector{Interval}}
    certainty::Symbol
end

function Optimum(handle::Handle)
    best = c_optimum_points(handle)
    points = told_apart(Vector{Interval}[read_sides(best, i) for i in 0:c_points_count(best)-1])
    ends = (parse_rational(c_optimum_value(handle, which)) for which in END)
    value = c_optimum_has_value(handle) == 1 ? Interval(ends..., c_optimum_approximate_value(handle)) : nothing
    verdict, certainty = name_of(OPTIMALITY, c_optimum_verdict(handle)), name_of(CERTAINTY, c_optimum_certainty(handle))
    return Optimum(verdict, c_optimum_reason(handle), value, points, certainty)
end

"A read-only vector of points or coefficients, which [`export_result`](@ref) can write with a result."
struct List{T} <: AbstractVector{T}
    handle::Handle
    items::Vector{T}
end

Base.size(list::List)::Tuple{Int} = size(list.items)
Base.getindex(list::List, index::Int) = list.items[index]

point_list(T::Type, handle::Handle)::List = List(handle, told_apart(T[T(handle, i) for i in 0:c_points_count(handle)-1]))

"""
    Verification

`verdict` is `:complete` if the points are proved to be exactly the isolated solutions, `:solutions`
if only to be solutions, and otherwise `:refuted`. `reason` gives the grounds.
"""
struct Verification
    verdict::Symbol
    reason::String
end

Verification(handle::Handle) = Verification(name_of(VERDICT, c_verification_verdict(handle)), c_verification_reason(handle))
