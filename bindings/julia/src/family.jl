# Problems with parameters, roots, I and angles, and their generic solutions.

"Declares a name that stands for a generic number, and returns it."
parameter!(program::Program, name)::Node = Node(program, c_program_parameter(program.handle, string(name)))

function owner(a::Node)::Program
    a.program === nothing && input_error("a function of a number needs a program; write program(\"sqrt(2)\")")
    return a.program
end

for f in (:sqrt, :cbrt, :abs, :sin, :cos, :tan, :log)
    @eval Base.$f(a::Node)::Node = Node(a.program, c_program_call(owner(a).handle, a.content, $(string(f))), a.characteristic)
end

Base.:^(a::Node, exponent::Rational)::Node =
    Node(a.program, c_program_root(owner(a).handle, a.content, denominator(exponent)), a.characteristic)^numerator(exponent)

# A name, perhaps with indices, that is not called and does not end a number.
const PRINTED_NAME = r"(?<![\p{L}_.\d])[\d.]*+(?:[eE][-+]?\d+)?+([\p{L}_][\w′'₀-₉]*+(?:\[[\w, -]+\])*+)(?!\()"

"Makes parameters of the symbols in another package's `text` that are not variables."
function add_parameters!(program::Program, text::String, symbols)::Nothing
    for name in unique(String(found[1]) for found in eachmatch(PRINTED_NAME, text))
        is_constant = name in ("im", "pi", "π") && !(name in symbols)
        is_constant || any(known -> replace(known, " " => "") == replace(name, " " => ""), program.names) || ensure_parameter!(program, name)
    end
    return nothing
end

"The library refuses a name that it knows already."
function ensure_parameter!(program::Program, name::String)::Nothing
    try
        parameter!(program, name)
    catch e
        e isa RankdropError && e.status == :input || rethrow()
    end
    return nothing
end

"""
    Family

What [`solve`](@ref) gives for a problem with parameters, or with constants such as `sqrt(2)` and `im`: the
points `x[i] = v[i](t) / w′(t)` at the roots `t` of `w`, for all but exceptional values of the parameters.

| Field | Content |
|:--|:--|
| `variables`, `parameters`, `constants`, `point_count`, `linear_form` | |
| `w`, `v`, `multiplicities` | as in a [`Result`](@ref), with a text such as `"3*a^2-b"` for each coefficient |
| `exceptional` | irreducible polynomials in the parameters; the family may be wrong where one vanishes |
| `formulas` | the coordinates of each point that needs at most one square root, as texts |
| `facts` | whether `exceptional` covers multiple `roots` and `further` points; `curves`, `simple`, `confirmed` |

[`expressions`](@ref) gives them as Julia's values, and [`member`](@ref) gives one member.
"""
struct Family
    handle::Handle
    variables::Vector{String}
    parameters::Vector{String}
    constants::Vector{String}
    point_count::Int
    linear_form::Vector{BigInt}
    w::Vector{String}
    v::Vector{Vector{String}}
    multiplicities::Vector{NamedTuple{(:multiplicity, :w),Tuple{Int,Vector{String}}}}
    exceptional::Vector{String}
    formulas::Vector{Vector{String}}
    facts::NamedTuple{keys(FACT),NTuple{length(FACT),Bool}}
end

family_list(read::Function, handle::Handle, list::Int)::Vector = [read(handle, list, k) for k in 0:c_family_length(handle, list)-1]

"Consecutive parts of these lengths."
parts(items::Vector, lengths)::Vector = [items[last-size+1:last] for (size, last) in zip(lengths, cumsum(collect(Int, lengths)))]

function Family(handle::Handle)
    texts = map(list -> String[text for text in family_list(c_family_item, handle, list)], LIST)
    n, count, numbers = length(texts.variables), length(texts.w) - 1, parse.(Int, texts.multiplicities)
    factors = parts(texts.factors, numbers[2:2:end] .+ 1)
    return Family(
        handle,
        texts.variables,
        texts.parameters,
        texts.constants,
        count,
        parse_integer.(texts.weights),
        texts.w,
        parts(texts.v, fill(count, n)),
        [(multiplicity = k, w = w) for (k, w) in zip(numbers[1:2:end], factors)],
        texts.exceptional,
        parts(texts.formulas, fill(n, length(texts.formulas) ÷ n)),
        map(fact -> c_family_fact(handle, fact) == 1, FACT),
    )
end

take_family(job::Handle)::Family = Family(c_job_take_family(job))

function Base.show(io::IO, family::Family)
    generic = isempty(family.parameters) ? "" : " for generic $(join(family.parameters, ", "))"
    print(io, "Family of ", family.point_count, family.point_count == 1 ? " point" : " points", " in ", join(family.variables, ", "), generic)
end

function Base.show(io::IO, ::MIME"text/plain", family::Family)
    short(text) = length(text) <= 200 ? text : "($(length(text)) characters)"
    show(io, family)
    foreach(point -> print(io, "\n  ", join(family.variables .* " = " .* short.(point), ", ")), family.formulas)
    isempty(family.exceptional) || print(io, "\nExceptional where one of these vanishes: ", join(short.(family.exceptional), ", "))
    family.facts.roots && family.facts.further || print(io, "\nSome exceptional values are too long to list.")
    family.facts.curves && print(io, "\nA curve or a surface of solutions is left out.")
end

"""
    expressions(family, part, parameters...)

The `:w`, `:v`, `:exceptional` or `:formulas` of a family, computed with an object for each parameter: the
generators of a ring of Nemo or Oscar, variables of Symbolics.jl, or numbers. A root is taken by `sqrt` or `^`.
"""
function expressions(family::Family, part::Symbol, parameters...)::Vector
    part in (:w, :v, :exceptional, :formulas) || input_error("the part must be :w, :v, :exceptional or :formulas")
    length(parameters) == length(family.parameters) || input_error("give one object for each of $(family.parameters)")
    values = [evaluate_postfix(text, parameters) for text in family_list(c_family_postfix, family.handle, LIST[part])]
    return part in (:v, :formulas) ? parts(values, length.(getfield(family, part))) : values
end

function evaluate_postfix(postfix::String, parameters::Tuple)
    stack = Any[]
    for word in split(postfix)
        kind, number = word[1], tryparse(Int, word[2:end])
        value = if kind in "+*"
            reduce(kind == '+' ? (+) : (*), [pop!(stack) for _ in 1:number])
        elseif kind == '/'
            below, above = pop!(stack), pop!(stack)
            applicable(//, above, below) && !(above isa Complex{<:AbstractFloat}) ? above // below : above / below
        elseif kind == 'r'
            base = pop!(stack)
            number == 2 ? sqrt(base isa Union{Integer,Rational,AbstractFloat} && base < 0 ? complex(base) : base) : base^(1 // number)
        else
            kind == '^' ? pop!(stack)^number : kind == '#' ? parameters[number+1] : kind == 'I' ? im : parse_integer(word)
        end
        push!(stack, value)
    end
    return only(stack)
end

values_text(values)::String = join(("$name=$(number_text(value))" for (name, value) in values), ",")

"""
    member(problem, :a => 1, :b => 2//3) -> Problem
    member(family, :a => 1, :b => 2//3) -> Result or Family

The problem with values of some or all parameters; or the family's member for values of all, without solving
again. That throws if they are exceptional.
"""
member(problem::Problem, values::Pair...)::Problem =
    Problem(c_problem_member(problem.handle, values_text(values)), problem.ring_characteristic)
member(family::Family, values::Pair...; keywords...)::Union{Result,Family} = run_job(member, family, values...; keywords...)

function start_job(::typeof(member), family::Family, values::Pair...; keywords...)::Job
    read(handle) = isempty(family.constants) ? Result(c_family_result(handle)) : Family(handle)
    return Job(c_job_family_member(family.handle, values_text(values), options(; keywords...)), read ∘ c_job_take_family)
end

real_points(family::Family; keywords...)::List{RealPoint} = run_job(real_points, family; keywords...)
feasible_points(problem::Problem, family::Family; keywords...)::List{RealPoint} = run_job(feasible_points, problem, family; keywords...)
critical_points(problem::Problem, family::Family; keywords...)::List{CriticalPoint} = run_job(critical_points, problem, family; keywords...)
complex_points(family::Family; keywords...)::Discs = run_job(complex_points, family; keywords...)
complex_points(problem::Problem, family::Family; keywords...)::Discs = run_job(complex_points, problem, family; keywords...)
verify(problem::Problem, family::Family; keywords...)::Verification = run_job(verify, problem, family; keywords...)

function start_boxes(kind::Type, family::Family, problem; precision::Integer = DEFAULT_PRECISION, keywords...)::Job
    job = c_job_family_real_points(family.handle, problem, precision, options(; keywords...))
    return Job(job, job -> point_list(kind, c_job_take_points(job)))
end

start_discs_of(family::Family, problem; selection = :all, precision::Integer = DEFAULT_PRECISION, keywords...)::Job =
    Job(c_job_family_complex_points(family.handle, problem, number_of(SELECTION, selection, "selection"), precision, options(; keywords...)), take_discs)

start_job(::typeof(real_points), family::Family; keywords...)::Job = start_boxes(RealPoint, family, C_NULL; keywords...)
start_job(::typeof(feasible_points), problem::Problem, family::Family; keywords...)::Job = start_boxes(RealPoint, family, problem.handle; keywords...)
start_job(::typeof(critical_points), problem::Problem, family::Family; keywords...)::Job = start_boxes(CriticalPoint, family, problem.handle; keywords...)
start_job(::typeof(complex_points), family::Family; keywords...)::Job = start_discs_of(family, C_NULL; keywords...)
start_job(::typeof(complex_points), problem::Problem, family::Family; keywords...)::Job = start_discs_of(family, problem.handle; keywords...)
start_job(::typeof(verify), problem::Problem, family::Family; keywords...)::Job =
    Job(c_job_verify_family(problem.handle, family.handle, options(; keywords...)), Verification ∘ c_job_take_verification)

"A family as JSON, which [`parse_family`](@ref) and the command line read."
export_family(family::Family; keywords...)::String = run_job(export_family, family; keywords...)

start_job(::typeof(export_family), family::Family; keywords...)::Job =
    Job(c_job_export_family(family.handle, options(; keywords...)), c_text_get ∘ c_job_take_text)

"A family from its JSON. Only [`verify`](@ref) shows that it is right."
parse_family(text::AbstractString; keywords...)::Family = run_job(parse_family, text; keywords...)

start_job(::typeof(parse_family), text::AbstractString; keywords...)::Job =
    Job(c_job_parse_family(text, options(; keywords...)), take_family)
