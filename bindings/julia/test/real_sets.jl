@testset "real sets" begin
    x, y = Program(:x, :y).variables

    @testset "samples" begin
        none = Rankdrop.sample(solution_set(inequalities = x^2 + y^2 < 2x * y))
        @test isempty(none) && none.verdict == :empty && startswith(shown(none), "The empty set in x, y (certainty: pro")
        strips = solution_set(inequalities = [x^2 > 1, y^2 < 1 // 100])
        points = Rankdrop.sample(strips)
        @test all(point -> all(c -> c isa Rational{BigInt}, point) && point[1]^2 > 1 && 100point[2]^2 < 1, points)
        @test Set(sign(point[1]) for point in points) == Set([-1, 1])
        @test length(Rankdrop.sample(strips, any = true)) == 1
        @test occursin(">sample (", Rankdrop.plot(strips, points).svg)

        root = Rankdrop.refine(Rankdrop.sample(parse_set("x^2 = 2, x > 0, (3y - 1)^2 <= 0")), 200)
        @test endswith(shown(root), "\n (≈1.414213562, ≈0.3333333333)") && root[1][1].high - root[1][1].low < 2.0^-199
        result, position = Rankdrop.exact(root, 1)
        @test Float64(real_points(result)[position][1]) == sqrt(2)
        @test fails(() -> Problem(inequalities = x > 0), :input, "sample")
        @test fails(() -> solve(strips), :input, "sample")
    end

    @testset "regions" begin
        line = Rankdrop.classify(parse_problem("parameters: a\nequations: x^2 = a - 3"))
        @test line.boundary == ["a-3"] && [region.real for region in line] == [0, 2] && line[2].sample[1] > 3
        @test endswith(repr(line[1]), "from -Inf to 3") && startswith(shown(line), "2 regions of a (certainty: pro")
        plane = Rankdrop.classify(parse_problem("parameters: p, q\nequations: x^3 + p*x + q"))
        @test all(region -> region.real == (4region.sample[1]^3 + 27region.sample[2]^2 < 0 ? 3 : 1), plane)
        @test occursin(">3 real points<", Rankdrop.plot(plane).svg)
    end

    @testset "verdicts" begin
        limit = minimize(Problem(objective = "2 + 1/x^2"))
        @test repr(limit) == "infimum: 2" && isempty(limit.points) && occursin("certainty: pro", shown(limit))
        @test repr(maximize(Problem(objective = "2 + 1/x^2"))) == "unbounded"
        nearest = Problem(matrix = ["a" "b"; "b" "c"], rank = 1, objective = "(a - 3)^2 + 2b^2 + (c - 1)^2")
        @test repr(minimize(nearest)) == "global: 1 at (3, 0, 0)"
    end
end
