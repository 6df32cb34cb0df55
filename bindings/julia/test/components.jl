@testset "factors, exact numbers and components" begin
    problem = parse_problem("(2*x - 1)*(x^2 - 2), y = x^2")
    result = solve(problem)
    @test [part.w for part in irreducible_factors(result)] == [[-2, 4], [-2, 0, 1]]
    @test rational_points(problem) == [(coordinates = [1 // 2, 1 // 4], multiplicity = 1)]
    @test length(rational_points(parse_problem("x^2 + x, y^2 + y"), characteristic = 2)) == 4
    @test string.(exact_points(result)) == ["-sqrt(2)" "2"; "1/2" "1/4"; "sqrt(2)" "2"]
    number = exact_points(result, values = ["x + y"])[3]
    @test (number.minimal_polynomial, number.index, isreal(number)) == ([2, -4, 1], 2, true)
    @test ComplexF64(number) ≈ 2 + sqrt(2)
    @test exact_minimum(parse_problem("minimize: x^4 - x")).minimal_polynomial == [27, 0, 0, 256]

    surface = solution_set(["z^2*(x*y - z)"], variables = [:x, :y, :z])
    found = components(surface)
    @test [(it.dimension, it.degree, it.multiplicity) for it in found] == [(2, 1, 2), (2, 2, 1)]
    plane = found[1].witness
    @test iszero(found[1].slice * [[v[1] // plane.w[2] for v in plane.v]; 1])
    @test components_containing(found, [2, 3, 6]) == [2]
    @test dimension_and_degree(surface) == (dimension = 2, degree = 4)
    mktemp() do path, _
        save_components(path, found)
        @test occursin("witness", read(path, String))
    end
end
