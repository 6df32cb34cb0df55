using LinearAlgebra
using Rankdrop
using Test

include("mocks.jl")

"Prints as the polynomials of other packages do."
struct Printed
    text::String
end
Base.show(io::IO, polynomial::Printed) = print(io, polynomial.text)

"Has `size` and indexing but is no `AbstractMatrix`, like Nemo's matrices."
struct Grid
    entries::Matrix{Printed}
end
Base.size(grid::Grid, dimension) = size(grid.entries, dimension)
Base.getindex(grid::Grid, i, j) = grid.entries[i, j]

function fails(action, status, cause)
    try
        action()
    catch exception
        exception isa RankdropError && exception.status == status && occursin(cause, exception.message) && return true
        rethrow()
    end
    return false
end

shown(value) = sprint(show, MIME("text/plain"), value)

const XY = [:x, :y]
const TRIPLE = Problem(["x^2+y-3" "x+y^2/8-3/2"], variables = XY)
# For either method.
const SLOW = Problem(variables = [:x, :y, :z]) do x, y, z
    [(91x + 52y - k * z + 5)^14 + (k^2 * x - 83y + z)^14 + (x + k * y + 71z - 9)^13 + k for k in 1:3]
end

@testset "Rankdrop" begin
    @testset "exact results" begin
        result = solve(TRIPLE)
        @test result.w isa Vector{BigInt} && result.w == [-3, 2, 1]
        @test result.v == [[6, -2], [12, -4]] && result.linear_form == [1, 0]
        @test [evalpoly(-3, v) // evalpoly(-3, result.denominator) for v in result.v] == [-3, -6]
        @test result.multiplicities == [(multiplicity = 1, w = [3, 1]), (multiplicity = 3, w = [-1, 1])]
        @test result.completeness == :bound_attained && result.point_count == 2

        large = solve(Problem(x -> big(10)^40 * x^2 - 3, variables = :x))
        @test monic(large).w isa Vector{Rational{BigInt}} && monic(large).w == [-3 // big(10)^40, 0, 1]
        @test monic(large).denominator == [0, 2]

        empty = solve(Problem(["x*y - 1", "x"], variables = XY))
        @test empty.w == [1] && empty.v == [[], []] && isempty(real_points(empty))
        @test solve(Problem("x^2 - x - 1", variables = :x), characteristic = 65521).denominator == [65520, 2]
    end

    @testset "methods" begin
        basis, followed = solve(TRIPLE, method = :groebner), solve(TRIPLE, method = "homotopy")
        @test basis == followed
        @test (basis.diagnostics.method, basis.diagnostics.start, basis.diagnostics.branches) == (:groebner, :auto, 0)
        @test (followed.diagnostics.method, followed.diagnostics.branches) == (:homotopy, 4)
        @test parse_result(export_result(basis)).diagnostics.method == :auto
        @test occursin("positive dimension", shown(solve(Problem(["x*y", "x*y^2"], variables = XY), method = :groebner)))
    end

    @testset "every way to write a problem" begin
        expected = solve(TRIPLE)
        x, y = Program(XY...).variables
        printed = [Printed("x² + y - 3") Printed("1//8*y^2 + x - 3//2")]
        for matrix in Any[
            ["x^2+y-3", "x+y^2/8-3/2"],
            [["x^2+y-3"], ["x+y^2/8-3/2"]],
            printed,
            Grid(printed),
            [(x, y) -> x^2 + y - 3, v -> v[1] + 0.125v[2]^2 - 1.5],
            v -> [1 0; 0 1//8] * v .^ 2 + [0 1; 1 0] * v - [3, 3 // 2],
            v -> (dot(v, v) - abs2(v[2]) + sum(v) - v[1] - 3, v' * [1, 0] + prod([v[2], v[2]]) // 8 - 3 // 2),
        ]
            @test solve(Problem(matrix, variables = XY)) == expected
        end
        @test solve(Problem([x^2 + y - 3, x + y^2 / 8 - 3 // 2], variables = [x, y])) == expected
        @test solve(Problem([x^2 + y - 3 0; 0 1], [x + y^2 / 8 - 3 // 2])).w == expected.w
        @test solve(Problem(["x₁² - 2", "x[2] - 3x₁"], variables = [Printed("x₁"), "x[2]"])).variables == ["x₁", "x[2]"]
    end

    @testset "errors" begin
        x, y = Program(XY...).variables
        @test fails(() -> Problem(["x" "y +"], variables = XY), :input, "matrix row 1, entry 2: column 4")
        @test fails(() -> Problem([["x", "y"], ["x"]], variables = XY), :input, "ragged")
        @test fails(() -> Problem(["x"], variables = XY), :input, "needs 1 variable")
        @test fails(() -> Problem(variables = XY), :input, "either a matrix or an objective")
        @test fails(() -> x + Program(:x).variables[1], :input, "another program")
        @test fails(() -> x / (x * (y + 1) - x * y - x), :input, "identically zero")
        @test fails(() -> Problem([x y], rank = 1), :input, "rank 1 is out of range")
        @test fails(() -> Problem(objective = x, rank = 0), :input, "a rank needs a matrix")
        @test fails(() -> local_dimension([x / y, y - 1], [0, 1], 4), :input, "only polynomials")
        @test fails(() -> minimize(TRIPLE), :input, "needs an objective")
        @test fails(() -> x^1000000000, :limit, "exponent")
        @test all(inexact -> fails(() -> inexact * x, :input, "rounded"), Any[0.1, 1 / 3, 1.0f-1, 1e23, π, NaN, big"0.1"])
        @test fails(() -> solve(TRIPLE, start = :rows), :input, ":staircase")
        @test fails(() -> solve(TRIPLE, method = :f4), :input, ":groebner")
        @test fails(() -> solve(TRIPLE, method = :groebner, start = :row), :input, "start")
        @test fails(() -> solve(SLOW, time_limit = 0.01), :limit, "time limit")
        @test fails(() -> solve(SLOW, memory_limit = 1e6), :limit, "memory limit")
        @test_throws ArgumentError Problem("x\0 + 1", variables = :x)
    end

    @testset "a comparison is no polynomial" begin
        x, y = Program(XY...).variables
        # The identity matrix is made of Bools too.
        @test solve(Problem([[x 1; 2 y] I][:, [1, 2, 4]])).point_count == 0
        @test solve(Problem(v -> [v[1] 1; 1 0] - v[2] * I + I, "x - y", variables = XY)).point_count == 1
        for make in [
            () -> Problem([x^2 + y^2 == 1, x - y]),
            () -> Problem([x == y, x^2 - 1], variables = [y, x]),
            () -> Problem([x != 0, y], variables = Program(XY...)),
            () -> Problem([x==1 2; 3 y], [x - y]),
            () -> Problem(objective = x + y, equations = [x^2 + y^2 == 1]),
            () -> Problem(objective = x == y, variables = XY),
            () -> Problem(v -> v .^ 2 .== [1, 2], variables = XY),
            () -> Problem(v -> [2v == [1, 1], v[1]], variables = XY),
            () -> Problem((a, b) -> [a * b == 1, a - b], variables = Program(XY...).variables[[2, 1]]),
            () -> Problem([x, y], nonzero = [x != 1]),
            () -> Problem([x, y], nonzero = [x != 1, y]),
            () -> Problem(["x", true], variables = XY),
            () -> local_dimension([x^2 == 0, y], [0, 0], 4),
            () -> Homotopy((T, x, y) -> [x == T, y], solve(TRIPLE), parameter = :T),
            () -> Rankdrop.derivative(x == 1, x),
        ]
            @test fails(make, :input, "is a Bool")
        end
        @test_throws TypeError x < 1 ? x : y
        @test_throws TypeError 0 <= x <= 1
        @test_throws MethodError max(x, y)
        @test fails(() -> Problem([x >= y, x - 1]), :input, "list it in `inequalities`")
        @test fails(() -> Problem([x, y], inequalities = [x > 0, x != y]), :input, "inequality 2 is neither")
        @test fails(() -> Problem([x, y], inequalities = [x - y]), :input, "inequality 1 is neither")
        @test fails(() -> x < 0.1, :input, "rounded")
        @test x == x && x != y && x * y == y * x && x != 0 && x != Program(:x).variables[1] && iszero(zero(x))
        @test y in [x, y] && findfirst(==(y), [x, y]) == 2 && length(unique([x, y, x + 0])) == 2
        @test Dict(x => 1, x * y => 2)[y*x] == 2 && isequal(x, x) && !isequal(x, y)
    end

    @testset "coefficient rings" begin
        modular = Problem(over(65521, "x^2 + 65519"), variables = :x)
        result = solve(modular)
        @test modular.characteristic == 65521 && result == solve(Problem("x^2 - 2", variables = :x), characteristic = 65521)
        @test solve(modular, characteristic = 65521) == result && verify(modular, result).verdict == :complete
        @test fails(() -> solve(modular, characteristic = 0), :input, "over GF(65521)")
        rational = solve(Problem(over(0, "x^2 + 65519"), variables = :x))
        @test rational.characteristic == 0 && fails(() -> verify(modular, rational), :input, "characteristic 65521")
        least = Problem(objective = over(65521, "x^2"), variables = :x)
        @test fails(() -> critical_values(least, rational), :input, "over GF(65521)")
        @test fails(() -> local_dimension(over(7, "x^2"), 0, 4, variables = :x), :input, "over Q")
        @test solve(Homotopy(over(65521, "x^2 + 65519 + T"), result, parameter = :T)).w == [65520, 0, 1]

        # The ring follows a node through arithmetic, and leaves the program's other nodes alone.
        program = Program(:x)
        f, x = program(over(101, "x^2 + 1")), program.variables[1]
        @test Problem(Rankdrop.derivative(-f^2 + x, x)).characteristic == 101 && Problem(x^2 + 1).characteristic == 0

        @test fails(() -> Problem([over(7, "x"), over(11, "y")], variables = XY), :input, "GF(7) and GF(11)")
        @test all(n -> fails(() -> program(over(n, "x")), :input, "neither 0 nor a prime"), [1, 6, 49, big(2)^61 - 1])

        Polynomial = MockMultivariate.Polynomial
        @test program(Polynomial([over(7, "3")], "3x")).characteristic == 7
        @test fails(() -> program(Polynomial([Residue(3)], "3x")), :input, "Residue")
        @test program(Polynomial([1 // 8, 2], "1//8*x + 2")) == program(Polynomial([0.125, 2.0], "0.125x + 2.0"))
        @test program(Num("0.5x - 1.0e6")) == program("1/2*x - 1000000")
        for rounded in [
            Polynomial([0.1], "0.1x"),
            Polynomial([0.5000001], "0.5x"),
            Num("x - 0.3333333333333333"),
            Num("x - 1e-05"),
            Num("$(2.0^-30)x"),
            over(0, "0.1*x"),
        ]
            @test fails(() -> program(rounded), :input, "rounded")
        end
    end

    "Each way to pass `f`, with the place that an error names."
    uses(f; variables = XY) = [
        "equation 2: " => () -> Problem(equations = ["y", f], variables = variables),
        "matrix row 1, entry 2: " => () -> Problem(["y", f], variables = variables),
        "objective: " => () -> Problem(objective = f, variables = variables),
        "nonzero 1: " => () -> Problem(["x", "y"], nonzero = [f], variables = variables),
        "polynomial 1: " => () -> local_dimension([f, "y"], [0, 0], 4, variables = variables),
        "" => () -> Rankdrop.define!(Program(variables...), :d, f),
        "" => () -> Rankdrop.derivative(f, Program(variables...).variables[1]),
        "" => () -> Problem(["x", "y"], inequalities = Program(XY...)(f) > 0, variables = variables),
    ]
    refused(f, cause; keywords...) = all(fails(use, :input, place * cause) for (place, use) in uses(f; keywords...))

    @testset "only known rings are read" begin
        N = MockNemo
        ZZ, QQ, Poly = N.ZZRing(), N.QQField(), N.Poly
        Qx = N.Polynomials(QQ, [:x])
        # The generator of this number field prints as x.
        Kxy = N.Polynomials(N.AbsSimpleNumField(), XY)
        @test fails(() -> solve([Poly(Kxy, "x^2 - x"), Poly(Kxy, "y - 1")]), :input, "AbsSimpleNumField")
        for ring in [
            N.AbsSimpleNumField(), N.PadicField(), N.ArbField(), N.AcbField(), N.FqField(7, 2),
            N.EuclideanRingResidueRing(Qx, 0), N.MPolyQuoRing(QQ, XY), N.SingularQuotient(QQ, XY),
            N.Series(QQ, [:x]), N.Free(QQ, XY),
        ]
            @test refused(Poly(ring, "x"), "the ring must be")
            @test refused(MockMultivariate.Polynomial([Poly(ring, "1")], "x"), "the ring must be")
            @test fails(() -> Problem(["x"], variables = [Poly(ring, "x")]), :input, "variable 1: the ring must be")
            ring isa MockAlgebra.Ring && @test refused(Poly(N.Fractions(N.Polynomials(ring, XY)), "x"), "the ring must be")
        end
        @test all(number -> refused(number, "coefficients of type"), Any[Residue(3), 2im, π])
        for (base, p) in [ZZ => 0, N.Fractions(ZZ) => 0, N.FqField(7, 1) => 7, N.EuclideanRingResidueRing(ZZ, 7) => 7]
            @test solve([Poly(N.Polynomials(base, [:x]), "x^2 - 3")]) == solve(["x^2 - 3"], characteristic = p)
        end
        @test solve([Poly(N.Polynomials(Qx, [:y]), "x*y - 2"), "x - 1"], variables = XY).v == [[1], [2]]
        @test solve([Poly(N.Laurent(QQ, XY), "x^2 - x"), "y - 2"]).v == [[1], [2]]
    end

    @testset "variables are objects" begin
        M, N, twice = MockMultivariate, MockNemo, "two different variables have the name x"
        x, other, y = M.Variable.(["x", "x", "y"])
        poly(text, variables...) = M.Polynomial([1], text, collect(variables))
        @test solve([poly("x^2 - y", x, y), poly("y - 2", y), "x - x"], variables = [x, y]).w == [-2, 0, 1]
        @test fails(() -> solve([poly("x - 1", x), poly("x - 2", other)]), :input, "entry 2: $twice")
        @test refused(poly("x - x", x, other), twice) && refused(M.RationalPoly(x, other), twice)
        @test refused(other, twice, variables = [x, y])
        @test fails(() -> Problem([Program(:x)(x), Program(:x)(other)]), :input, twice)
        @test fails(() -> Homotopy([other], solve(["y"]), parameter = x), :input, twice)
        @test refused(M.Variable("x", M.NonCommutative), "the variable x is noncommutative")
        @test refused(M.RationalPoly(M.Polynomial([Residue(3)], "3x"), y), "coefficients of type")
        @test fails(() -> solve([M.Variable("x - 1")]), :input, "x - 1")
        @test solve([poly("x2 - x", x, M.Variable("x2"))], variables = [x]).parameters == ["x2"]

        ring(names...; base = N.QQField()) = N.Polynomials(base, collect(names))
        @test refused(N.Poly(ring(:x, base = ring(:x)), "x - x"), twice) && refused(N.Poly(ring(:x, :x), "x - x"), twice)
        @test fails(() -> solve([N.Poly(ring(:x), "x - 1"), N.Poly(ring(:x), "x - 2")]), :input, twice)
        @test solve([N.Poly(ring(:x, base = N.ZZRing()), "x - 1"), over(0, "y - x")], variables = XY).v == [[1], [1]]
    end

    @testset "variables in another order" begin
        x, y, T = Program(:x, :y, :T).variables
        system = [x^2 + y - 3, x + y^2 / 8 - 3 // 2]
        expected = solve(Problem(["x^2+y-3", "x+y^2/8-3/2"], variables = [:y, :x]))
        for variables in Any[[y, x], [:y, :x], ("y", x), Program(:y, :x)]
            @test solve(Problem(system, variables = variables)) == expected
        end
        @test solve(Problem((b, a) -> [a^2 + y - 3, x + b^2 / 8 - 3 // 2], variables = [y, x])) == expected
        @test local_dimension(system, [2, 1], 4, variables = [y, x]) == 3
        start = solve(Problem([x - 1, y - 2], variables = [y, x]))
        @test solve(Homotopy([x - 1 - T, y - 2 - 3T], start, parameter = T)).v == [[5], [2]]
        @test fails(() -> Problem([x, T], variables = XY), :input, "entry 2: the node uses \"T\"")
    end

    @testset "an error quotes no older failure" begin
        problem = Problem("x", variables = :x)
        finalize(problem.handle)
        @test fails(() -> parse_problem("variables: x\nmatrix: typo"), :input, "typo")
        @test try solve(problem) catch exception exception.message end == "the rankdrop_problem is NULL"
    end

    @testset "real points, optimization and proof" begin
        problem = Problem(variables = XY, objective = (x, y) -> x + y, equations = "x^2 + y^2 = 1")
        result = solve(problem)
        least = first(critical_points(problem, result, precision = 200))
        @test least.value.high^2 < 2 < least.value.low^2 && least.value.high - least.value.low < big(2)^-199
        @test Float64.(least.coordinates) == -[sqrt(0.5), sqrt(0.5)] && !(-sqrt(2) in least.value)
        @test critical_values(problem, result) == [-2, 0, 1]
        mktempdir() do folder
            path = joinpath(folder, "saved.json")
            save_result(path, result)
            @test read_result(path) == result
        end
        @test verify(problem, result).verdict == :complete
        @test verify(TRIPLE, result).verdict == :refuted
        @test include_string(Module(), export_result(result, format = :julia)).w == result.w
    end

    @testset "quotients, conditions and optima" begin
        x, y = Program(XY...).variables
        exponent = -2
        for inverse in Any[x^-2, x^exponent, inv(x * x), 1 // x^2, x^2 \ 1, "x^-2", Printed("1//x^2")]
            @test repr.(real_points(solve(Problem(equations = [(a, b) -> x.program(inverse) - b, y - 4])))) == ["(-1//2, 4)", "(1//2, 4)"]
        end
        @test solve(Problem([x * (x - 1) / x, y])).point_count == 1
        @test occursin("may be a slip", shown(solve(Problem(equations = [x, y, x + y - 1]))))

        # The variables are in another order than in the nodes' program.
        corners = Problem(variables = [y, x], equations = [x^2 - 1, y^2 - 4], inequalities = [x > 0, y < x])
        result = solve(corners)
        feasible = feasible_points(corners, result)
        @test result.point_count == 4 && repr.(feasible) == ["(-2, 1)"]
        @test length(include_string(Module(), export_result(result, format = :julia, points = feasible)).real) == 1

        simplex = Problem(variables = XY, objective = v -> sum(abs2, v .- 1), inequalities = v -> [v .>= 0; sum(v) <= 1])
        least = minimize(simplex)
        @test least.verdict == :global && 1 // 2 in least.value && Float64.(only(least.points)) == [0.5, 0.5]
        @test repr(least) == "global: 1//2 at (1//2, 1//2)" && occursin(least.reason, shown(least))
        @test repr(fetch(Rankdrop.start_job(maximize, simplex))) == "global: 2 at (0, 0)"
        @test repr(minimize(Problem(objective = x, inequalities = x^2 + y^2 <= -1))) == "infeasible"
        @test fails(() -> minimize(Problem(objective = over(7, "x^2"), variables = :x)), :input, "only over Q")
        @test fails(() -> Problem([x, y], inequalities = x.program(over(7, "x")) > 0), :input, "no sign")
    end

    @testset "complex points" begin
        problem = Problem(["x^2 + 4", "y - x - 1"], variables = XY)
        discs = complex_points(problem)
        coordinates(disc) = disc.approximate
        @test coordinates.(discs) == [[-2im, 1 - 2im], [2im, 1 + 2im]]
        @test @inferred(coordinates(discs[end])) isa Vector{ComplexF64}
        @test discs[1].center[2] == (re = "1", im = "-2") && parse(BigFloat, discs[1].radius) < 2.0^-62
        @test_throws BoundsError discs[3]
        @test repr(discs) == "2 points in x, y, complete" && repr(discs[2]) == "≈(0.0+2.0im, 1.0+2.0im)"
        # A multiple point is not proved to be isolated.
        triple = complex_points(TRIPLE, solve(TRIPLE))
        @test shown(triple) == "2 points in x, y, not proved complete (certainty: $(triple.certainty))\n ≈(-3.0, -6.0)\n ≈(1.0, 2.0), multiplicity 3\n  $(triple.reason)"
        @test endswith(shown(complex_points(Problem("x^30 - 2", variables = :x))), "\n and 20 more")
        unproved = fetch(Rankdrop.start_job(complex_points, solve(problem)))
        @test !unproved.complete && occursin(unproved.reason, shown(unproved))
        cubic = Problem(objective = "x^3 - 3x", variables = :x)
        @test repr(first(complex_points(cubic, selection = :critical))) == "≈(1.0) with value ≈-2.0"
        mktempdir() do folder
            for format in (:json, :csv)
                path = joinpath(folder, "discs.$format")
                save_discs(path, discs)
                @test read(path, String) == export_discs(discs, format = format)
            end
        end
        @test fails(() -> complex_points(problem, selection = :some), :input, ":critical")
        @test fails(() -> export_discs(discs, format = :sage), :input, ":csv")
        @test fails(() -> complex_points(Problem(over(7, "x^2 + 4"), variables = :x)), :input, "only over Q")
        @test fails(() -> complex_points(SLOW, precision = 10000, time_limit = 0.01), :limit, "time limit")
    end

    @testset "show" begin
        result = solve(TRIPLE)
        @test shown(result) == """
            Result with 2 points in x, y over Q
              multiplicity 1: 1 point
              multiplicity 3: 1 point
              completeness: bound_attained
              certainty: probable
              w = [-3, 2, 1]"""
        @test shown(real_points(result)) == "2 real points:\n (-3, -6)\n (1, 2), multiplicity 3"
        @test length(shown(solve(Problem("x^2 - 7^5000", variables = :x)))) < 200
        @test occursin("positive dimension", shown(solve(Problem(["x*(x - 1)", "x*y"], variables = XY))))
        @test shown(TRIPLE) == "Problem with a matrix in x, y over Q"
        @test repr(Program(XY...).variables[2]) == "y"
    end

    @testset "close points print differently" begin
        roots(w; keywords...) = repr.(real_points(solve(Problem(w, variables = :x)); keywords...))
        pairs = roots("(x^2 - 2)*(x^2 - 2 - 1/10^30)*(x^2 - 3)", precision = 200)
        @test pairs[4:6] == ["(≈1.4142135623730950488016887242097)", "(≈1.41421356237309504880168872421005)", "(≈1.732050808)"]
        @test roots("(x - 1)*(x - 1 - 1/10^20)") == ["(1)", "(≈1.00000000000000000001)"]
        @test roots("(x^2 - 2/10^8)*(x^2 - 2*10^800)")[3:4] == ["(≈0.0001414213562)", "(≈1.414213562e400)"]
        # Some of these have boxes that are only just disjoint.
        for bits in [56:67; 100; 2000], precision in (0, 64)
            @test allunique(roots("(x^2 - 2)*(x^2 - 2 - 1/2^$bits)", precision = precision))
        end
        apart = real_points(solve(Problem(["y^2 - 2", "x - 2 - y/10^30"], variables = XY)))
        @test repr.(apart) == ["(≈2.0, ≈-1.414213562)", "(≈2.0, ≈1.414213562)"]

        function levels(f)
            problem = Problem(objective = f, variables = :x)
            return [repr(point.value) for point in critical_points(problem, solve(problem))]
        end
        @test allunique(levels("(x^2 - 2)^2 + 3 + x/10^30"))
        @test levels("(x^2 - 2)^2 + 1/3")[1:2] == ["≈0.3333333333", "≈0.3333333333"]
    end

    @testset "variables are found, or come first" begin
        equations, (x, y) = ["x^2+y-3", "x+y^2/8-3/2"], Program(:x, :y).variables
        expected = solve(TRIPLE)
        @test solve(equations) == solve(Printed.(equations)) == solve([x^2 + y - 3, x + y^2 / 8 - 3 // 2]) == expected
        @test solve(Problem(XY, equations)) == solve(Problem([x, y], equations)) == expected
        @test solve(Problem(["x", "y"], (x, y) -> [x^2 + y - 3, x + y^2 / 8 - 3 // 2])) == expected
        @test Problem(Printed.(["y", "x"]), Printed.(equations)).variables == ["y", "x"]
        @test solve([Printed("x10^2 ~ 2"), Printed("x9 ~ x10")]).variables == ["x9", "x10"]
        # A row of some of the variables stays a matrix.
        @test solve(Problem([x], [y^2 - 2])).w == [-2, 0, 1]
        ideal = MockAlgebra.Ideal([over(7, "x^2 - 3"), over(7, "y - x")])
        @test (solve(ideal).variables, solve(ideal).characteristic) == (["y", "x"], 7)
        @test solve(Problem(XY, ideal)).variables == ["x", "y"]
        @test fails(() -> solve(x -> x^2 - 1), :input, "give the variables")
        @test fails(() -> solve(["x\", \"y"]), :input, "unexpected character")
    end

    @testset "points are collections" begin
        result = solve(TRIPLE)
        point = real_points(result)[1]
        x, y = point
        @test (Float64(x), float(y), length(point), point[end]) == (-3, -6, 2, y)
        @test Float64.(point) == float(point) == Vector{Float64}(collect(point)) == [-3, -6]
        @test real_points(result) == real_points(result) && length(Set([point, real_points(result)...])) == 2
        @test abs(BigFloat(real_points(solve(["x^2 - 2"]), precision = 200)[2][1])^2 - 2) < 1e-55
        discs = complex_points(["x^2 + 4", "y - x - 1"])
        @test sort(imag.(first.(discs))) == [-2, 2] && collect(discs[1]) == float(discs[1])
        @test discs[1] == complex_points(["x^2 + 4", "y - x - 1"])[1] != discs[2]
    end

    @testset "polynomials in the caller's ring" begin
        result = solve(TRIPLE)
        @test Rankdrop.polynomials(result, -3) == (w = 0, v = [12, 24], denominator = -4)
        @test Rankdrop.equations(result, [1, 2]) == [0, 0, 0] != Rankdrop.equations(result, [1, 3])
        again = solve(Rankdrop.equations(result, Program(:x, :y).variables))
        @test (again.w, again.v, length(again.multiplicities)) == (result.w, result.v, 1)
        @test fails(() -> Rankdrop.polynomials(solve(TRIPLE, characteristic = 101), over(7, "x")), :input, "GF(101)")
    end

    @testset "names beside other packages, and pictures" begin
        code = "using Rankdrop, Main.MockRival; isolated_points(RankdropProblem([:x], [\"x^2 - 2\"])).w"
        @test include_string(Module(), code) == [-2, 0, 1]
        picture = Rankdrop.plot(TRIPLE, real_points(solve(TRIPLE)))
        @test occursin("equation 2", sprint(show, MIME("image/svg+xml"), picture))
        @test occursin("Im y", sprint(write, Rankdrop.plot(TRIPLE, complex_points(TRIPLE), axes = :y)))
    end

    @testset "jobs" begin
        job = Rankdrop.start_job(solve, SLOW)
        @test !wait(job, timeout = 0.05) && !isready(job) && occursin("stage", shown(job))
        @test 0 <= Rankdrop.progress(job).fraction <= 1
        Rankdrop.cancel(job)
        @test fails(() -> fetch(job), :cancelled, "cancelled")
        @test fetch(Rankdrop.start_job(bounds, TRIPLE)).least == 4
        @test_throws DomainError solve(SLOW, progress = (stage, fraction) -> throw(DomainError(stage)))
    end

    @testset "finalizers and tasks" begin
        Rankdrop.start_job(solve, SLOW)
        copied = deepcopy(solve(TRIPLE))
        GC.gc()
        @test length(real_points(copied)) == 2
        # Each task must get its own message, on whatever thread it runs.
        tasks = map(1:20) do i
            Threads.@spawn all(1:20) do round
                yield()
                round == 10 && GC.gc(false)
                fails(() -> Program(:x)("name$i"), :input, "\"name$i\"")
            end
        end
        @test all(fetch, tasks)
    end
end

include("real_sets.jl")

include("families.jl")
include("components.jl")
