// Parameters and roots through the C++ binding. It prints nothing if all is well.
#include <rankdrop.hpp>

#include <iostream>

#define CHECK(condition) ((condition) ? void() : void(std::cout << "line " << __LINE__ << '\n'))

int main() {
    using namespace rankdrop;
    Program program;
    Node x = program.variable("x"), a = parameter(program, "a");
    Problem problem = Problem::from_equations(program, {pow(a * x - 1, 2) * (x - 2)});
    Family family = solve_family(problem, as_job()).take();
    CHECK(is_family(problem) && family.point_count() == 2 && family.covers_further_points());
    CHECK(family.formulas() == (std::vector<Strings>{{"2"}, {"1/a"}}));
    CHECK(family.multiplicities()[1].multiplicity == 2 && family.exceptional() == (Strings{"a", "2*a-1"}));
    CHECK(real_points(member(family, "a=3").result()).size() == 2);
    CHECK(verify(problem, family).verdict == Verdict::probable);

    Problem rooted = Problem::from_equations(program, {x * x - sqrt(a) + 1});
    rooted = member(rooted, "a=2");
    Family solved = solve_family(rooted);
    CHECK(solved.constants() == Strings{"sqrt(2)"} && feasible_points(rooted, solved).size() == 2);
}
