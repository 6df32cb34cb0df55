# Programs, and the arithmetic that traces a Julia function into one.

"""
    Program(names...)

A straight-line program over Q. `program.variables` are its variables as [`Node`](@ref)s, and
`program(x)` adds a string, a number, a function or anything that prints as a polynomial.

```julia
program = Program(:x, :y)
x, y = program.variables
f = x^2 + y / 3 - program("x*y")
```
"""
struct Program
    handle::Handle
    names::Vector{String}
    variables::Vector{<:Number}

    function Program(names...)
        program = new(c_program_new(), String[], Node[])
        foreach(name -> variable!(program, name), names)
        return program
    end
end

"""
    Node

A polynomial in a [`Program`](@ref), never expanded. It has `+`, `-`, `*`, `^`, and division by a
constant. It cannot be compared, so a function that branches on its argument cannot be traced.
"""
struct Node <: Number
    # Generic code asks for `zero(Node)` with no program at hand, so a constant may have none.
    program::Union{Program,Nothing}
    content::Union{Int64,Rational{BigInt}}
end

"Declares the next variable of a program, and returns it."
function variable!(program::Program, name)::Node
    variable = Node(program, c_program_variable(program.handle, string(name)))
    push!(program.names, string(name))
    push!(program.variables, variable)
    return variable
end

exact(number::Union{Integer,Rational})::Rational{BigInt} = number

# A short binary fraction is what it looks like; 0.1 and 1/3 are not.
function exact(number::Real)::Rational{BigInt}
    if number isa AbstractFloat && isfinite(number)
        value = Rational{BigInt}(number)
        odd_part = numerator(value) >> trailing_zeros(iszero(value) ? one(BigInt) : numerator(value))
        spare_bits = precision(number) - ndigits(odd_part, base = 2)
        (isinteger(number) ? abs(value) < big(2)^precision(number) : spare_bits > precision(number) ÷ 2) && return value
    end
    input_error("$number may have been rounded; write it as a fraction like 1//10, or in a string")
end

number_text(text::AbstractString)::String = text
number_text(number::Real)::String = string(exact(number))

Node(number::Real) = Node(nothing, exact(number))
Base.promote_rule(::Type{Node}, ::Type{<:Real}) = Node
# Base's own rule for π and the like would recurse for ever.
Base.promote_rule(::Type{<:AbstractIrrational}, ::Type{Node}) = Node

(program::Program)(x)::Node = Node(program, node_number(program, x))

node_number(program::Program, x)::Int64 = c_program_parse(program.handle, string(x))
node_number(program::Program, f::Function)::Int64 = node_number(program, trace(program, f))
node_number(program::Program, number::Union{Integer,Rational,AbstractFloat})::Int64 =
    c_program_constant(program.handle, number_text(number))
# The library rejects a node of another program.
node_number(program::Program, node::Node)::Int64 =
    node.program === nothing ? node_number(program, node.content) : node.content

"Calls `f` with an argument per variable or, failing that, with the vector of them."
function trace(program::Program, f::Function)
    variables = copy(program.variables)
    return applicable(f, variables...) ? f(variables...) : f(variables)
end

trace(::Program, x) = x

for (operator, call) in ((:+, :c_program_add), (:-, :c_program_subtract), (:*, :c_program_multiply), (:/, :c_program_divide))
    @eval function Base.$operator(a::Node, b::Node)::Node
        program = a.program === nothing ? b.program : a.program
        program === nothing && return Node($operator(a.content, b.content))
        return Node(program, $call(program.handle, node_number(program, a), node_number(program, b)))
    end
end

Base.:-(a::Node)::Node =
    a.program === nothing ? Node(-a.content) : Node(a.program, c_program_negate(a.program.handle, a.content))

function Base.:^(a::Node, exponent::Integer)::Node
    a.program === nothing && return Node(a.content^exponent)
    return Node(a.program, c_program_power(a.program.handle, a.content, exponent))
end

Base.://(a::Node, b::Union{Node,Integer,Rational})::Node = a / b
Base.://(a::Union{Integer,Rational}, b::Node)::Node = a / b
Base.inv(a::Node)::Node = 1 / a

# These let `dot`, `x'` and `abs2` work, reading the variables as real.
Base.conj(a::Node)::Node = a
Base.real(a::Node)::Node = a
Base.abs2(a::Node)::Node = a * a

"""
    derivative(f, variable::Node)

The partial derivative of `f`, which is anything that the variable's program takes.
"""
function derivative(f, variable::Node)::Node
    program = variable.program
    program === nothing && input_error("a derivative must be taken by a variable")
    return Node(program, c_program_derivative(program.handle, node_number(program, f), variable.content))
end

"""
    polynomial(program, exponents, coefficients)

A sum of terms. `exponents` has a vector for each coefficient, with an entry for each variable.
"""
function polynomial(program::Program, exponents, coefficients)::Node
    rows, texts = collect(exponents), String[number_text(c) for c in coefficients]
    width = length(program.variables)
    length(rows) == length(texts) || input_error("each coefficient needs one vector of exponents")
    all(row -> length(row) == width, rows) || input_error("each term needs $width exponents")
    flat = Int64[exponent for row in rows for exponent in row]
    return Node(program, c_program_polynomial(program.handle, flat, texts, length(texts), width))
end

items(list::Union{AbstractArray,Tuple,Base.Generator})::Vector{Any} = Any[item for item in Iterators.flatten((list,))]
items(single)::Vector{Any} = Any[single]

"The nodes of `entries`; an error names the entry as `place` and its position."
function node_numbers(program::Program, entries, place::String)::Vector{Int64}
    numbers = Int64[]
    try
        foreach(entry -> push!(numbers, node_number(program, entry)), items(trace(program, entries)))
    catch e
        e isa RankdropError || rethrow()
        throw(RankdropError(e.status, "$place $(length(numbers) + 1): $(e.message)"))
    end
    return numbers
end

"The program with these variables or, without them, the one that the nodes in `parts` belong to."
function program_for(variables, parts...)::Program
    variables isa Program && return variables
    if variables !== nothing
        names, own = items(variables), program_in(variables)
        is_own = own !== nothing && length(names) == length(own.variables) && all(names .=== own.variables)
        return is_own ? own : Program(names...)
    end
    program = program_in(parts)
    program === nothing && input_error("give the variables, as in `variables = [:x, :y]`")
    return program
end

program_in(node::Node)::Union{Program,Nothing} = node.program
program_in(::Any)::Nothing = nothing

function program_in(parts::Union{AbstractArray,Tuple})::Union{Program,Nothing}
    for part in parts
        program = program_in(part)
        program === nothing || return program
    end
    return nothing
end
