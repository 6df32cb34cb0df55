# Comparisons of nodes, and the conditions on signs that a problem takes.

"""
    Inequality

What `<`, `<=`, `>` and `>=` give on a [`Node`](@ref), for the `inequalities` of a [`Problem`](@ref). It is
no `Bool`, so `if x < 1` is an error. So is the chain `0 <= x <= 1`, which Julia reads with `&&`; write
`0 <= x, x <= 1`, or the string `"0 <= x <= 1"`.
"""
struct Inequality
    # The greater side less the other.
    difference::Node
    sign::Symbol
end

# Base turns `>` and `>=` into these.
for (operator, sign) in ((:<, :positive), (:<=, :nonnegative)), (A, B) in ((Node, Node), (Node, Real), (Real, Node))
    @eval Base.$operator(a::$A, b::$B)::Inequality = Inequality(b - a, $(QuoteNode(sign)))
end

to_node(::Program, ::Inequality) = input_error("an inequality is no polynomial; list it in `inequalities`")
program_in(inequality::Inequality)::Union{Program,Nothing} = inequality.difference.program

with_signs(problem::Handle, program::Program, nodes::Vector{Node}, sign::Symbol)::Handle =
    isempty(nodes) ? problem : c_problem_with_signs(problem, program.handle, node_list(nodes), SIGN[sign])

function with_inequalities(problem::Handle, program::Program, inequalities)::Handle
    listed = items(trace(program, inequalities))
    stray = findfirst(item -> !(item isa Union{Inequality,AbstractString}), listed)
    stray === nothing || input_error("inequality $stray is neither a string nor a comparison of nodes by <, <=, > or >=")
    texts = String[item for item in listed if item isa AbstractString]
    isempty(texts) || (problem = c_problem_with_inequalities(problem, program.handle, string_list(texts)))
    for sign in (:positive, :nonnegative)
        nodes = Node[at(() -> program(item.difference), "inequality $i") for (i, item) in enumerate(listed) if item isa Inequality && item.sign == sign]
        characteristic_of(nodes) == 0 || input_error("polynomials over GF(p) have no sign")
        problem = with_signs(problem, program, nodes, sign)
    end
    return problem
end
