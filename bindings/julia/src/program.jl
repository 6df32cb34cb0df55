# Programs, and the arithmetic that traces a Julia function into one.

"""
    Program(names...)

A straight-line program over Q. `program.variables` are its variables as [`Node`](@ref)s, and
`program(x)` adds a string, a number, a function, a node of another program, or anything that
prints as a polynomial.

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
    # Whether `==` has been applied to one of its nodes; see `check_not_compared`.
    compared::Base.RefValue{Bool}
    # By name and kind, the variables of other packages that it has met; see `identify!`.
    objects::Dict{String,Dict}

    function Program(names...)
        program = new(c_program_new(), String[], Node[], Ref(false), Dict())
        foreach(name -> variable!(program, name), names)
        return program
    end
end

"""
    Node

A rational function in a [`Program`](@ref), never expanded. It has `+`, `-`, `*`, `/` and `^` with any
integer. A problem that uses a quotient has no point where its denominator vanishes.

`<`, `<=`, `>` and `>=` give an [`Inequality`](@ref). `==` and `!=` only tell whether two nodes are the
same one, so write an equation as `lhs - rhs`.
A node has no value, so a function that branches on its argument cannot be traced.
"""
struct Node <: Number
    # Generic code asks for `zero(Node)` with no program at hand, so a constant may have none.
    program::Union{Program,Nothing}
    # The library's number for the node or, with no program, the constant.
    content::Union{Int64,Rational{BigInt},Bool}
    # p if a polynomial over GF(p) went into it, and otherwise 0.
    characteristic::Int
end

Node(program::Union{Program,Nothing}, content::Union{Int64,Rational{BigInt},Bool}) = Node(program, content, 0)

"Declares the next variable of a program, and returns it."
function variable!(program::Program, name)::Node
    identify_listed!(program, name)
    variable = Node(program, c_program_variable(program.handle, string(name)))
    push!(program.names, string(name))
    push!(program.variables, variable)
    return variable
end

"""
    define!(program, name, f)

Names `f`, which is anything that the program takes, for the strings that it parses from now on, and
returns its node.
"""
function define!(program::Program, name, f)::Node
    node = program(f)
    node.characteristic == 0 || input_error("a string has no ring, so it cannot name a polynomial over GF($(node.characteristic))")
    c_program_define(program.handle, string(name), node.content)
    return node
end

exact(number::Union{Integer,Rational})::Rational{BigInt} = number

# A float that leaves most of its bits unused, like 0.125, was surely not rounded. Nor was an integer
# below 2^precision. Any other, like 0.1 or 1/3, is refused.
function exact(number::Real)::Rational{BigInt}
    if number isa AbstractFloat && isfinite(number)
        value = Rational{BigInt}(number)
        odd_part = numerator(value) >> trailing_zeros(iszero(value) ? one(BigInt) : numerator(value))
        spare_bits = precision(number) - ndigits(odd_part, base = 2)
        (isinteger(number) ? abs(value) < big(2)^precision(number) : spare_bits > precision(number) ÷ 2) && return value
    end
    refuse_rounded(number)
end

refuse_rounded(number::Union{Real,AbstractString}) =
    input_error("$number may have been rounded; write it as a fraction like 1//10, or in a string")

number_text(text::AbstractString)::String = text
number_text(number::Real)::String = string(exact(number))

Node(number::Real) = Node(nothing, exact(number))
# It stays a Bool, so that the first entry of `[x == 1, y]` can be told from a 0.
Node(flag::Bool) = Node(nothing, flag)
Base.promote_rule(::Type{Node}, ::Type{<:Real}) = Node
# Base's own rule for π and the like would recurse for ever.
Base.promote_rule(::Type{<:AbstractIrrational}, ::Type{Node}) = Node

"The library's number for a node. The library rejects one that belongs to another program."
operand(program::Program, node::Node)::Int64 =
    node.program === nothing ? c_program_constant(program.handle, number_text(node.content)) : node.content

for (operator, call) in ((:+, :c_program_add), (:-, :c_program_subtract), (:*, :c_program_multiply), (:/, :c_program_divide))
    @eval function Base.$operator(a::Node, b::Node)::Node
        program = a.program === nothing ? b.program : a.program
        program === nothing && return Node($operator(exact(a.content), exact(b.content)))
        number = $call(program.handle, operand(program, a), operand(program, b))
        return Node(program, number, common_characteristic(a.characteristic, b.characteristic))
    end
end

function Base.:-(a::Node)::Node
    a.program === nothing && return Node(-exact(a.content))
    return Node(a.program, c_program_negate(a.program.handle, a.content), a.characteristic)
end

function Base.:^(a::Node, exponent::Integer)::Node
    a.program === nothing && return Node(exact(a.content)^exponent)
    return Node(a.program, c_program_power(a.program.handle, a.content, exponent), a.characteristic)
end

Base.://(a::Node, b::Union{Node,Integer,Rational})::Node = a / b
Base.://(a::Union{Integer,Rational}, b::Node)::Node = a / b
Base.inv(a::Node)::Node = 1 / a

# `in`, `findfirst`, `iszero` and array comparisons all need a Bool here, so this is no equation.
function Base.:(==)(a::Node, b::Node)::Bool
    for node in (a, b)
        node.program === nothing || (node.program.compared[] = true)
    end
    return isequal(a, b)
end

# The library never gives the same number to nodes of two programs.
Base.isequal(a::Node, b::Node)::Bool =
    (a.program === nothing) == (b.program === nothing) && a.content == b.content && a.characteristic == b.characteristic
Base.hash(node::Node, seed::UInt)::UInt = hash(node.content, seed)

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
    node = program(f)
    return Node(program, c_program_derivative(program.handle, node.content, variable.content), node.characteristic)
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
