//! Lists of expressions in plain text: where one ends and the next begins.

use model::slp::name::name_length;

use super::definitions::Definition;
use super::source::Source;
use crate::Result;

/// What stands between two items. If several do, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Separator {
    LineBreak,
    Comma,
    /// A semicolon, a closing bracket, or the start of the list.
    RowEnd,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Item<'a> {
    pub(super) text: &'a str,
    pub(super) before: Separator,
    pub(super) is_in_brackets: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Lines {
    /// A line break ends an item, unless the item plainly goes on.
    #[default]
    Separate,
    /// A line break is a space.
    Flow,
}

/// The functions that other systems print around a list.
const CONSTRUCTORS: [&str; 5] = ["Matrix", "matrix", "ideal", "Ideal", "Equation"];
/// A list, its rows, and the call of a constructor.
const MOST_DEPTH: usize = 3;

/// Splits `part` into items. Brackets of any kind may surround the list and its rows, and the list may be assigned to a name.
pub(super) fn split<'a>(source: &Source<'_>, part: &'a str, lines: Lines) -> Result<Vec<Item<'a>>> {
    let (mut items, mut brackets) = (Vec::new(), Vec::<&str>::new());
    // `x = (0,5)` is likelier a number with a decimal comma.
    let is_list = |body: &&str| !body.starts_with('(') && opening(body).is_some();
    let assigned = Definition::split(part).ok().map(|it| it.body.trim_start()).filter(is_list);
    let (mut rest, mut before) = (assigned.unwrap_or(part), Separator::RowEnd);
    let (mut comma_allowed, mut item_allowed) = (false, true);
    // In the call of a constructor: the name, and how deep the items before this one lie.
    let (mut constructor, mut item_depth) = ("", None);
    while let Some(next) = rest.chars().next() {
        let mut length = next.len_utf8();
        match next {
            ',' if !comma_allowed => return Err(source.error(rest, "nothing stands before this comma")),
            ',' => (before, comma_allowed, item_allowed) = (before.max(Separator::Comma), false, true),
            ';' => (before, comma_allowed, item_allowed) = (Separator::RowEnd, false, true),
            '\n' => item_allowed = true,
            _ if next.is_whitespace() => {}
            ']' | ')' | '}' => {
                if !brackets
                    .pop()
                    .is_some_and(|open| ["[]", "()", "{}"].contains(&&*format!("{}{next}", &open[..1])))
                {
                    return Err(source.error(rest, format!("this \"{next}\" closes nothing")));
                }
                (before, comma_allowed, item_allowed) = (Separator::RowEnd, true, false);
            }
            _ if !item_allowed => {
                let message = "a comma is missing; square brackets hold lists, and ( ) group terms";
                return Err(source.error(rest, message));
            }
            _ => match opening(rest) {
                Some(_)
                    if brackets.len()
                        == MOST_DEPTH - usize::from(brackets.iter().all(|it| it.starts_with('['))) =>
                {
                    return Err(source.error(rest, "brackets hold a list and its rows, and nest no deeper"));
                }
                Some(position) => {
                    if brackets.is_empty() {
                        (constructor, item_depth) = (rest[..position].trim_end(), None);
                    }
                    brackets.push(&rest[position..]);
                    (length, before, comma_allowed) = (position + 1, Separator::RowEnd, false);
                }
                None => {
                    if !constructor.is_empty() && !brackets.is_empty() {
                        let is_uneven = *item_depth.get_or_insert(brackets.len()) != brackets.len();
                        if is_uneven || brackets.len() == 1 && constructor.eq_ignore_ascii_case("matrix") {
                            let message = format!(
                                "{constructor} takes only its list here; leave out a size, a ring or an option"
                            );
                            return Err(source.error(rest, message));
                        }
                    }
                    length = item_length(rest, lines, !brackets.is_empty());
                    items.push(Item {
                        text: rest[..length].trim_end(),
                        before,
                        is_in_brackets: !brackets.is_empty(),
                    });
                    (before, comma_allowed, item_allowed) = (Separator::LineBreak, true, false);
                }
            },
        }
        rest = &rest[length..];
    }
    match brackets.pop() {
        Some(open) => Err(source.error(open, "this bracket is never closed")),
        None => Ok(items),
    }
}

/// Where the bracket is, if `text` starts with one that holds a list, or with a constructor before it.
fn opening(text: &str) -> Option<usize> {
    let called =
        CONSTRUCTORS.iter().find_map(|name| text.strip_prefix(name)).map(|rest| rest.trim_start_matches(' '));
    // A name may have an index, as in matrix[1].
    let is_call = |rest: &&str| {
        rest.starts_with(['(', '{']) || rest.starts_with('[') && name_length(text) == text.len() - rest.len()
    };
    let bracket = called.filter(is_call).unwrap_or(text);
    holds_list(bracket, MOST_DEPTH).then(|| text.len() - bracket.len())
}

/// Parentheses and braces group terms too. They hold a list if they have what no group has, and no operator follows.
fn holds_list(text: &str, depth: usize) -> bool {
    let Some(inside) = text.strip_prefix(['(', '{']).filter(|_| depth > 0) else {
        return text.starts_with('[');
    };
    if holds_list(inside.trim_start(), depth - 1) {
        return true;
    }
    let (mut rest, mut is_list) = (inside, false);
    // Each round passes an item and its separator.
    loop {
        let (item, after) = rest.split_at(item_length(rest, Lines::Flow, true));
        is_list |= item.contains(is_comparison) || item.trim_start().starts_with("Eq(");
        match after.strip_prefix([',', ';']) {
            Some(next) => (rest, is_list) = (next, true),
            None => {
                let following = after.get(1..).unwrap_or_default().trim_start_matches([' ', '\t']);
                return is_list && following.chars().next().is_none_or(|c| ",;)]}\n".contains(c));
            }
        }
    }
}

fn item_length(text: &str, lines: Lines, is_in_brackets: bool) -> usize {
    let (mut rest, mut depth, mut last) = (text, 0usize, ' ');
    while let Some(next) = rest.chars().next() {
        match next {
            '(' | '{' => depth += 1,
            ')' | '}' if depth == 0 && is_in_brackets => break,
            ')' | '}' => depth = depth.saturating_sub(1),
            ',' | ';' | ']' if depth == 0 => break,
            '\n' if depth == 0 && lines == Lines::Separate && !continues_line(last) => {
                let following = rest.trim_start();
                if !following.starts_with(cannot_start) {
                    break;
                }
                rest = following;
                continue;
            }
            _ => {}
        }
        if !next.is_whitespace() {
            last = next;
        }
        // A whole name at once, for the commas and brackets of its index.
        rest = &rest[name_length(rest).max(next.len_utf8())..];
    }
    text.len() - rest.len()
}

/// The entries that Julia or MATLAB would see in a row without commas, such as `x y` or `x -y`.
pub(super) fn spaced_entries(row: &str) -> Vec<&str> {
    let (mut depth, mut complete, mut starts) = (0isize, false, vec![0]);
    for word in row.split_whitespace() {
        if depth == 0 && complete && word.trim_start_matches(is_sign).starts_with(|c| !continues_line(c)) {
            starts.push(word.as_ptr().addr() - row.as_ptr().addr());
        }
        depth += word.matches(['(', '[', '{']).count() as isize;
        depth -= word.matches([')', ']', '}']).count() as isize;
        complete = !word.ends_with(continues_line);
    }
    starts.push(row.len());
    starts.windows(2).map(|ends| row[ends[0]..ends[1]].trim()).collect()
}

/// A matrix as Sage prints it: each row in brackets on a line, without commas. Its columns end in line, which tells it
/// from a column of products such as `x y`.
pub(super) fn aligned_rows(part: &str) -> Option<Vec<Vec<&str>>> {
    let (mut rows, mut columns) = (Vec::new(), None);
    for line in part.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let inside =
            line.strip_prefix('[')?.strip_suffix(']').filter(|inside| !inside.contains([',', ';']))?;
        let row = spaced_entries(inside);
        let mut ends = Vec::new();
        for entry in row.iter().filter(|entry| !entry.is_empty()) {
            let end = entry.as_ptr().addr() - inside.as_ptr().addr() + entry.len();
            let (done, column) = ends.last().copied().unwrap_or((0, 0));
            ends.push((end, column + inside[done..end].chars().count()));
        }
        let ends: Vec<usize> = ends.into_iter().map(|end| end.1).collect();
        if ends.len() < 2 || *columns.get_or_insert_with(|| ends.clone()) != ends {
            return None;
        }
        rows.push(row);
    }
    (rows.len() > 1).then_some(rows)
}

pub(super) fn is_sign(c: char) -> bool {
    matches!(c, '+' | '-' | '−' | '–' | '‐' | '‑')
}

fn cannot_start(c: char) -> bool {
    matches!(c, '*' | '·' | '⋅' | '∙' | '×' | '∗' | '/' | '÷' | '^') || is_comparison(c)
}

pub(super) fn is_comparison(c: char) -> bool {
    matches!(c, '=' | '~' | '!' | '≠') || is_less(c) || is_greater(c)
}

pub(super) fn is_less(c: char) -> bool {
    matches!(c, '<' | '≤' | '⩽' | '≦')
}

pub(super) fn is_greater(c: char) -> bool {
    matches!(c, '>' | '≥' | '⩾' | '≧')
}

/// Whether more must follow this character.
fn continues_line(c: char) -> bool {
    is_sign(c) || cannot_start(c) || c == '\\'
}
