//! Labelled equations, as in `e1 = x*y - 1` and Singular's `_[1]=x2-y`.

use std::collections::BTreeSet;

use model::slp::name::without_spaces;
use model::slp::parse::names_in;

use super::definitions::Definition;
use super::list::Item;

/// Drops the labels of `items` and returns the first, if each item has one. A label is a name that occurs nowhere else in
/// the items or in `others`. A lone `z = x*y` has none, since z is likelier a variable that was not declared.
pub(super) fn remove<'a>(items: &mut [Item<'a>], others: &[&str]) -> Option<&'a str> {
    let key = |name: &str| without_spaces(name).collect::<String>();
    let split: Vec<_> = items.iter().map(|item| Definition::split(item.text).ok()).collect::<Option<_>>()?;
    let (first, labels) = (split.first()?.name, split.iter().map(|it| key(it.name)).collect::<BTreeSet<_>>());
    let is_numbered = first.ends_with(|c: char| c.is_ascii_digit() || c == ']');
    // Whether a text has a name, and whether it has a label.
    let scan = |text: &str| {
        let mut found = (false, false);
        names_in(text, |name, is_called| {
            let is_symbol = !is_called && name != "I" && name != "im";
            found = (found.0 || is_symbol, found.1 || labels.contains(&key(name)));
        });
        found
    };
    // In `x = 1` and in `x == y`, x is a variable.
    let are_labels = labels.len() == split.len()
        && (split.len() > 1 || is_numbered)
        && !others.iter().any(|text| scan(text).1)
        && split.iter().all(|it| scan(it.body) == (true, false) && !it.body.starts_with('='));
    are_labels.then(|| {
        items.iter_mut().zip(&split).for_each(|(item, labelled)| item.text = labelled.body);
        first
    })
}
