# Short descriptions. None prints a huge coefficient.

counted(count::Integer, noun::String)::String = "$count $noun$(count == 1 ? "" : "s")"
field_name(characteristic::Int)::String = characteristic == 0 ? "Q" : "F_$characteristic"

Base.show(io::IO, program::Program) = print(io, "Program in ", join(program.names, ", "))
Base.show(io::IO, ::Homotopy) = print(io, "Homotopy")
Base.show(io::IO, found::Verification) = print(io, found.verdict, ": ", found.reason)

Base.show(io::IO, inequality::Inequality) = print(io, inequality.difference, inequality.sign == :positive ? " > 0" : " >= 0")

function Base.show(io::IO, node::Node)
    node.program === nothing && return print(io, isinteger(node.content) ? BigInt(node.content) : node.content)
    position = findfirst(variable -> variable.content == node.content, node.program.variables)
    print(io, position === nothing ? "<polynomial>" : node.program.names[position])
end

function Base.show(io::IO, problem::Problem)
    print(io, "Problem with ", problem.has_objective ? "an objective" : "a matrix")
    print(io, " in ", join(problem.variables, ", "), " over ", field_name(problem.characteristic))
end

function Base.show(io::IO, job::Job)
    isready(job) && return print(io, "Job, ended")
    stage, fraction = progress(job)
    print(io, "Job in the stage ", stage, ", at ", round(Int, 100fraction), "%")
end

function Base.show(io::IO, result::Result)
    noun = result.point_kind == :simple ? "simple point" : "point"
    print(io, "Result with ", counted(result.point_count, noun), " in ", join(result.variables, ", "))
    print(io, " over ", field_name(result.characteristic))
end

function Base.show(io::IO, ::MIME"text/plain", result::Result)
    show(io, result)
    for (multiplicity, w) in result.multiplicities
        print(io, "\n  multiplicity ", multiplicity, ": ", counted(length(w) - 1, "point"))
    end
    print(io, "\n  completeness: ", result.completeness)
    print(io, "\n  certainty: ", result.certainty)
    digits = maximum(ndigits, result.w)
    if digits * length(result.w) <= 60
        print(io, "\n  w = [", join(result.w, ", "), "]")
    else
        print(io, "\n  w has coefficients of up to ", counted(digits, "digit"), "; see the fields w, v and denominator")
    end
    if result.diagnostics.positive_dimensional
        print(io, "\n  A component of positive dimension exists; its points are not in the result.")
    elseif result.diagnostics.underdetermined
        print(io, "\n  The system is underdetermined, so no solution is isolated.")
    elseif result.diagnostics.overdetermined && result.point_count == 0
        print(io, "\n  There are more conditions than variables; one of them may be a slip.")
    end
end

function Base.show(io::IO, interval::Interval)
    value = interval.low
    if value == interval.high && ndigits(numerator(value)) + ndigits(denominator(value)) <= 24
        return print(io, isinteger(value) ? numerator(value) : value)
    end
    print(io, "≈", decimal_text(decimal(interval, interval.digits)...))
end

function Base.show(io::IO, point::Union{RealPoint,CriticalPoint})
    print(io, "(")
    join(io, point.coordinates, ", ")
    print(io, ")")
    point isa CriticalPoint && print(io, " with value ", point.value)
    point.multiplicity > 1 && print(io, ", multiplicity ", point.multiplicity)
    return nothing
end

function Base.show(io::IO, optimum::Optimum)
    print(io, optimum.verdict)
    optimum.value === nothing || print(io, ": ", optimum.value)
    isempty(optimum.points) || print(io, " at (", join(optimum.points[1], ", "), ")")
    length(optimum.points) > 1 && print(io, " and ", counted(length(optimum.points) - 1, "other point"))
    return nothing
end

Base.show(io::IO, ::MIME"text/plain", optimum::Optimum) = print(io, optimum, "\n  ", optimum.reason, "\n  certainty: ", optimum.certainty)

function Base.show(io::IO, disc::Disc)
    short(number) = repr(number, context = :compact => true)
    print(io, "≈(", join(short.(disc.is_real ? real.(disc.approximate) : disc.approximate), ", "), ")")
    disc.value === nothing || print(io, " with value ≈", short(disc.value.approximate))
    disc.multiplicity > 1 && print(io, ", multiplicity ", disc.multiplicity)
    disc.is_undecided && print(io, ", undecided")
    return nothing
end

function Base.summary(io::IO, discs::Discs)
    print(io, counted(length(discs), "point"), " in ", join(discs.variables, ", "))
    print(io, discs.complete ? ", complete" : ", not proved complete")
end

Base.show(io::IO, discs::Discs) = summary(io, discs)

const SHOWN_ROWS = 10

function Base.show(io::IO, ::MIME"text/plain", discs::Discs)
    summary(io, discs)
    discs.complete || print(io, " (certainty: ", discs.certainty, ")")
    foreach(disc -> print(io, "\n ", disc), Iterators.take(discs, SHOWN_ROWS))
    length(discs) > SHOWN_ROWS && print(io, "\n and ", length(discs) - SHOWN_ROWS, " more")
    discs.complete || print(io, "\n  ", discs.reason)
    discs.positive_dimensional && print(io, "\n  A component of positive dimension exists; its points are not listed.")
    return nothing
end

Base.summary(io::IO, points::List{RealPoint}) = print(io, counted(length(points), "real point"))
Base.summary(io::IO, points::List{CriticalPoint}) = print(io, counted(length(points), "real critical point"), " by increasing value")
Base.summary(io::IO, list::List{BigInt}) = print(io, counted(length(list), "coefficient"), ", lowest degree first")
