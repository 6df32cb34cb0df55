// Prints the pieces of some solution sets.
#include <iostream>
#include <rankdrop.hpp>

int main() {
    using namespace rankdrop;
    const Problem points = parse_problem("(2*x - 1)*(x^2 - 2), y = x^2");
    const Result result = solve(points);
    for (const Result &part : factor(result, as_job()).take()) std::cout << part.point_count() << ' ';
    std::cout << rational_points(points)[0].coordinates[1].low << '\n';
    for (const auto &point : exact_points(points, result, {"x + y"})) std::cout << point[0].text << "; ";
    const ExactValue least = exact_minimum(parse_problem("minimize: x^4 - x"));
    std::cout << least.minimal_polynomial.coefficients().back() << ' ' << least.is_real() << '\n';

    const Problem surface = parse_set("variables: x, y, z\nequations: z^2*(x*y - z)");
    const Components all = components(surface);
    for (const Component &part : all)
        std::cout << part.dimension << part.degree << part.multiplicity << part.slice.at(1).size() << ' ';
    std::cout << containing(all, {"2", "3", "6"}).at(0) << ' ' << dimension_and_degree(surface).degree
              << '\n';
}
