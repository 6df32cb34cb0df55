# Coordinates and values as exact algebraic numbers.

"""
The only root of its `minimal_polynomial` within `radius` of `center`. `index` counts the roots from 1, the real ones
first and in increasing order. Up to degree 2 it prints as a formula. It has `isreal`, and `ComplexF64` rounds it.
"""
struct AlgebraicNumber
    minimal_polynomial::Vector{BigInt}
    index::Int
    center::Complex{Rational{BigInt}}
    radius::Rational{BigInt}
    approximate::ComplexF64
    text::String
end

Base.isreal(number::AlgebraicNumber)::Bool = isreal(number.center)
Base.ComplexF64(number::AlgebraicNumber) = number.approximate
Base.show(io::IO, number::AlgebraicNumber) = print(io, number.text)

function take_numbers(job::Handle)::Matrix{AlgebraicNumber}
    handle = c_job_take_numbers(job)
    polynomial(k) = parse_integer.(c_polynomial_coefficients(c_numbers_polynomial(handle, k)))
    polynomials = [polynomial(k) for k in 0:c_numbers_polynomial_count(handle)-1]
    number(i, j) = AlgebraicNumber(
        polynomials[c_numbers_polynomial_index(handle, i, j)+1],
        c_numbers_root_index(handle, i, j) + 1,
        complex((parse_rational(c_numbers_center(handle, i, j, part)) for part in PART)...),
        parse_rational(c_numbers_radius(handle, i, j)),
        complex((c_numbers_approximate(handle, i, j, part) for part in PART)...),
        c_numbers_text(handle, i, j),
    )
    return AlgebraicNumber[number(i, j) for i in 0:c_numbers_point_count(handle)-1, j in 0:c_numbers_column_count(handle)-1]
end

"""
    exact_points(result; problem, values = (), selection = :all, precision = 64) -> Matrix{AlgebraicNumber}

A row for each point, the real ones first. The columns are the coordinates, or else the expressions in `values`, which
are read as they print. `selection` is as for [`complex_points`](@ref), and takes the inequalities and the objective from
`problem`. With `:critical`, the objective's value is one more column.
"""
exact_points(result::Result; keywords...)::Matrix{AlgebraicNumber} = run_job(exact_points, result; keywords...)

function start_job(::typeof(exact_points), result::Result; problem::Union{Problem,Nothing} = nothing, values = (), selection = :all, precision::Integer = DEFAULT_PRECISION, keywords...)::Job
    texts = String[string(value) for value in items(values)]
    foreach(check_printed_floats, texts[Bool[!(value isa AbstractString) for value in items(values)]])
    source, which = problem === nothing ? C_NULL : problem.handle, number_of(SELECTION, selection, "selection")
    return Job(c_job_exact_points(result.handle, source, string_list(texts), which, precision, options(; keywords...)), take_numbers)
end

"The minimum or infimum as an [`AlgebraicNumber`](@ref). It throws unless [`minimize`](@ref) proves that value."
exact_minimum(problem::Problem; keywords...)::AlgebraicNumber = run_job(exact_minimum, problem; keywords...)

"Like [`exact_minimum`](@ref), for the greatest value."
exact_maximum(problem::Problem; keywords...)::AlgebraicNumber = run_job(exact_maximum, problem; keywords...)

function start_job(goal::Union{typeof(exact_minimum),typeof(exact_maximum)}, problem::Problem; precision::Integer = DEFAULT_PRECISION, keywords...)::Job
    sense = goal === exact_minimum ? SENSE.minimize : SENSE.maximize
    return Job(c_job_exact_optimum(problem.handle, sense, precision, options_over(problem.ring_characteristic; keywords...)), first ∘ take_numbers)
end
