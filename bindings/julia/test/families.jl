# Parameters, roots, I and angles.

"Stands for another package's expression, which is read through its text."
struct Printed
    text::String
end

Base.print(io::IO, expression::Printed) = print(io, expression.text)

@testset "families" begin
    problem = Problem(["a*x + y = 1", "x = b*y"], variables = [:x, :y], parameters = [:a, :b])
    family = solve(problem)
    @test family.formulas == [["b/(a*b + 1)", "1/(a*b + 1)"]] && family.exceptional == ["a*b+1"]
    @test expressions(family, :formulas, 1, 3) == [[3 // 4, 1 // 4]]
    @test member(family, :a => 1, :b => 3).w == solve(member(problem, :a => 1, :b => 3)).w == [-3, 4]
    @test_throws RankdropError member(family, :a => 1, :b => -1)
    @test verify(problem, parse_family(export_family(family))).verdict == :probable
    @test solve([Printed("2a*x - 1")], variables = [:x]).parameters == ["a"]
    @test solve(["x - c"], parameters = [:c]).w == ["-c", "1"]

    program = Program(:x)
    x, = program.variables
    rooted = Problem([x^2 - program(2)^(1 // 2) + 1])
    @test length(feasible_points(rooted, solve(rooted))) == length(complex_points(solve(rooted))) == 2
    angular = Problem([2sin(x) - 1])
    @test angular.variables == ["cos(x)", "sin(x)"] && solve(angular).point_count == 2
end
