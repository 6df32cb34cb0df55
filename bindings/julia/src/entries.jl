# From whatever the user gives as a polynomial to a node of one program.

(program::Program)(x)::Node = to_node(program, x)

to_node(program::Program, text::AbstractString)::Node = Node(program, c_program_parse(program.handle, String(text)))
to_node(program::Program, number::Union{Integer,Rational,AbstractFloat})::Node = to_node(program, Node(number))
to_node(program::Program, f::Function)::Node = to_node(program, trace(program, f))
to_node(::Program, flag::Bool) = refuse_bool(flag)

function to_node(program::Program, node::Node)::Node
    source = node.program
    if source === nothing
        node.content isa Bool && check_not_compared(program, node.content)
        return Node(program, operand(program, node))
    end
    source.handle === program.handle && return node
    identify!(program, source)
    return Node(program, c_program_copy_node(program.handle, source.handle, node.content), node.characteristic)
end

# Another package's polynomial.
function to_node(program::Program, polynomial)::Node
    origin, text = origin_of(polynomial), string(polynomial)
    check_printed_floats(text)
    identify!(program, origin.variables)
    add_parameters!(program, text, keys(origin.variables))
    # A Laurent ring has no point where a variable vanishes, and neither has a quotient by it.
    text *= join(" + 0/$name" for name in origin.units if name in program.names)
    return Node(program, c_program_parse(program.handle, text), origin.characteristic)
end

refuse_bool(flag::Bool) = input_error(
    "$flag is a Bool, not a polynomial; write the equation lhs == rhs as lhs - rhs, or as the string \"lhs = rhs\", " *
    "and lhs != rhs as nonzero = [lhs - rhs]",
)

"""
Julia turns the Bools of both `[x == 1, y]` and `[A I]` into nodes. The second means 0 and 1, so such
a node is refused only if the program's nodes have been compared.
"""
function check_not_compared(program::Program, flag::Bool)::Nothing
    (program.compared[] || any(variable -> variable.program.compared[], program.variables)) && refuse_bool(flag)
    return nothing
end

"Calls `f` with an argument per variable or, failing that, with the vector of them."
function trace(program::Program, f::Function)
    variables = copy(program.variables)
    return applicable(f, variables...) ? f(variables...) : f(variables)
end

trace(::Program, x) = x

items(list::Union{AbstractArray,Tuple,Base.Generator})::Vector{Any} = Any[item for item in Iterators.flatten((list,))]
items(single)::Vector{Any} = Any[single]

"Runs `action`, and names the `place` in its error."
function at(action::Function, place::String)
    try
        return action()
    catch e
        e isa RankdropError || rethrow()
        throw(RankdropError(e.status, "$place: $(e.message)"))
    end
end

"The nodes of `entries`; an error names the entry as `place` and its position."
to_nodes(program::Program, entries, place::String)::Vector{Node} =
    Node[at(() -> program(entry), "$place $i") for (i, entry) in enumerate(items(trace(program, entries)))]

node_numbers(nodes::Vector{Node})::Vector{Int64} = Int64[node.content for node in nodes]
node_list(nodes::Vector{Node})::Handle = c_nodes_from_array(node_numbers(nodes), length(nodes))

characteristic_of(nodes::Vector{Node})::Int =
    mapreduce(node -> node.characteristic, common_characteristic, nodes, init = 0)

"The program with these variables or, without them, the one that the nodes in `parts` belong to, or one with the variables of `parts`."
function program_for(variables, parts...)::Program
    source = program_in((variables, parts))
    if variables === nothing
        return source === nothing ? Program(find_variables(parts)...) : source
    end
    listed = variables isa Program ? [] : items(variables)
    program = variables isa Program ? variables : program_with(String[string(name) for name in listed], source)
    foreach(i -> at(() -> identify_listed!(program, listed[i]), "variable $i"), eachindex(listed))
    source === nothing || (program.compared[] |= source.compared[])
    return program
end

program_with(names::Vector{String}, ::Nothing)::Program = Program(names...)

function program_with(names::Vector{String}, source::Program)::Program
    names == source.names && return source
    program, positions = Program(names...), indexin(names, source.names)
    # A function may combine its arguments with nodes of `source`, so it is called on that program's
    # variables. `to_node` then copies what it returns.
    nothing in positions || (program.variables .= source.variables[positions])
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
