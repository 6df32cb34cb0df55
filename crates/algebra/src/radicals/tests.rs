use runtime::Options;

use super::*;

fn integer(value: i32) -> Number {
    Number::rational(&value.into())
}

#[test]
fn dependent_roots_add_no_generator() -> Result<()> {
    let control = Control::new(&Options::new());
    let mut tower = Tower::new(&control);
    let [two, three, six, eight] = [2, 3, 6, 8].map(|value| tower.root(&integer(value), 2).unwrap());
    assert_eq!(six, tower.mul(&two, &three)?);
    assert_eq!(eight, tower.add(&two, &two)?);
    // The powers of a unit, of either sign.
    for unit in [tower.add(&two, &integer(1))?, tower.add(&three, &two.negated())?] {
        for degree in [2, 3, 6] {
            assert_eq!(tower.root(&tower.pow(&unit.negated(), 2 * degree)?, degree)?, tower.pow(&unit, 2)?);
        }
        assert_eq!(tower.mul(&unit, &tower.reciprocal(&unit)?)?, integer(1));
    }
    assert_eq!(tower.root(&integer(-8), 3)?, integer(-2));
    assert_eq!(tower.root(&integer(4), 4)?, two);
    assert_eq!(tower.radicals.names(), ["sqrt(2)", "sqrt(3)"]);
    Ok(())
}

#[test]
fn complex_roots_are_principal_and_names_give_the_field_back() -> Result<()> {
    let control = Control::new(&Options::new());
    let mut tower = Tower::new(&control);
    let unit = tower.root(&integer(-1), 2)?;
    let number = tower.add(&integer(1), &tower.mul(&integer(-2), &unit)?)?;
    assert_eq!(tower.root(&tower.pow(&number.negated(), 2)?, 2)?, number);
    let (mut root, mut cube) = (tower.root(&number, 2)?, tower.root(&integer(16), 3)?);
    assert_eq!(tower.pow(&root, 2)?, number);
    assert!(tower.root(&number, 3).is_err());
    let field = tower.finish(vec![&mut root, &mut cube]);
    assert_eq!(field.names(), ["sqrt(5)", "sqrt(2*sqrt(5)+2)", "2^(1/3)", "I"]);
    assert_eq!(Radicals::named(&field.names(), &control)?, field);
    assert!(Radicals::named(&["sqrt(8)".to_owned()], &control).is_err());
    assert!((field.enclose(64)[2].to_double() - 2f64.cbrt()).abs() < 1e-15);
    Ok(())
}
