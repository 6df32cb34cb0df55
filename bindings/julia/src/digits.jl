# Intervals as decimals, with enough digits to tell any two points apart, and any two critical values.

const USUAL_DIGITS = 10

power_of_ten(exponent::Int)::Rational{BigInt} = (big(10) // 1)^exponent

"The floor of log10 of a positive number."
function magnitude(number::Rational{BigInt})::Int
    most = ndigits(numerator(number)) - ndigits(denominator(number))
    return number >= power_of_ten(most) ? most : most - 1
end

"""
The middle of an interval as `units * 10^place`, with at most `digits` significant digits. It is within one
unit. Only close points also get the first digit of the width: disjoint intervals that are rounded there differ.
"""
function decimal(interval::Interval, digits::Int)::Tuple{BigInt,Int}
    middle, width = (interval.low + interval.high) / 2, interval.high - interval.low
    interval.low <= 0 <= interval.high && return 0, 0  # Not even the sign is known.
    place = magnitude(abs(middle)) + 1 - digits
    if !iszero(width)
        certain = min(magnitude(width) + 1, magnitude(abs(middle)))
        place = max(place, digits > USUAL_DIGITS ? magnitude(width) : certain)
    end
    return round(BigInt, middle / power_of_ten(place)), place
end

function rounded(interval::Interval, digits::Int)::Rational{BigInt}
    units, place = decimal(interval, digits)
    return units * power_of_ten(place)
end

"`units * 10^place`, as Julia writes a float."
function decimal_text(units::BigInt, place::Int)::String
    iszero(units) && return "0.0"
    sign, figures = units < 0 ? "-" : "", string(abs(units))
    exponent = length(figures) - 1 + place
    function with_point(text, position)
        fraction = rstrip(text[position+1:end], '0')
        return string(sign, text[1:position], ".", isempty(fraction) ? "0" : fraction)
    end
    -4 <= exponent < 0 && return with_point("0"^-exponent * figures, 1)
    0 <= exponent < 6 && return with_point(rpad(figures, exponent + 1, '0'), exponent + 1)
    return string(with_point(figures, 1), "e", exponent)
end

"The disjoint `boxes`, each with about the fewest digits at which it reads like no other."
function told_apart(boxes::Vector{Vector{Interval}}, digits::Int = USUAL_DIGITS)::Vector{Vector{Interval}}
    rows = [rounded.(box, digits) for box in boxes]
    counts = Dict{Vector{Rational{BigInt}},Int}()
    foreach(row -> counts[row] = get(counts, row, 0) + 1, rows)
    alike = findall(row -> counts[row] > 1, rows)
    shown = [Interval[Interval(side.low, side.high, side.approximate, digits) for side in box] for box in boxes]
    isempty(alike) || (shown[alike] = told_apart(boxes[alike], digits + digits ÷ 10))
    return shown
end

boxes_apart(points::Vector) = told_apart(Vector{Interval}[point.coordinates for point in points])

told_apart(points::Vector{RealPoint})::Vector{RealPoint} =
    [RealPoint(box, point.multiplicity) for (box, point) in zip(boxes_apart(points), points)]

function told_apart(points::Vector{CriticalPoint})::Vector{CriticalPoint}
    values = told_apart(unique(Vector{Interval}[[point.value] for point in points]))
    return [CriticalPoint(box, point.multiplicity, only(values[point.level+1]), point.level) for (box, point) in zip(boxes_apart(points), points)]
end
