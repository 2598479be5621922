use super::*;
use crate::data::{Calendar, Label};
use crate::numeric::monte_carlo::{Key, Stream};
use crate::numeric::polynomial::{filtered, integrate};

/// In how many of a hundred samples of ar(L)y = ma(L)ε, changed by `spoil`, `check` finds something.
fn found(
    ar: &[f64],
    ma: &[f64],
    spoil: impl Fn(&mut [f64]),
    check: impl Fn(&Series) -> bool,
) -> usize {
    let stream = &mut Stream::new(Key::new("troubles"));
    let mut sample = || {
        let mut values = filtered(&stream.normals(119 + ma.len()), ma);
        integrate(&mut values, ar);
        spoil(&mut values);
        Series::new(Label::new("y"), Calendar::QUARTERLY, 8000, &values).unwrap()
    };
    (0..100).filter(|_| check(&sample())).count()
}

#[test]
fn each_fault_of_the_residuals_is_named_as_what_it_is_and_white_noise_is_left_alone() {
    let names =
        |wanted: fn(&Trouble) -> bool| move |e: &Series| in_residuals(e, 1).iter().any(wanted);
    assert!(found(&[1.0], &[1.0], |_| (), names(|_| true)) <= 8);
    let is_outlier = names(
        |trouble| matches!(trouble, Trouble::Outlier { date, .. } if date.to_string() == "2010Q1"),
    );
    assert!(found(&[1.0], &[1.0], |e| e[40] = 7.0, is_outlier) >= 95);
    let falls =
        names(|trouble| matches!(trouble, Trouble::VarianceChange { ratio, .. } if *ratio < 0.7));
    assert!(found(&[1.0], &[1.0], |e| e[..40].iter_mut().for_each(|e| *e *= 3.0), falls) >= 85);
    let differs = names(|trouble| matches!(trouble, Trouble::SeasonalVariances { .. }));
    assert!(
        found(&[1.0], &[1.0], |e| e.iter_mut().step_by(4).for_each(|e| *e *= 3.0), differs) >= 85
    );
}

#[test]
fn a_seasonal_moving_average_is_told_from_a_fixed_pattern_and_from_a_seasonal_walk() {
    let has_one = |y: &Series| seasonal_moving_average(y, &Engine::default()).unwrap().is_some();
    assert!(
        found(
            &[1.0, -1.0, 0.0, 0.0, -1.0, 1.0],
            &[1.0, -0.4, 0.0, 0.0, -0.6, 0.24],
            |_| (),
            has_one
        ) >= 92
    );
    assert!(found(&[1.0, 0.0, 0.0, 0.0, -1.0], &[1.0], |_| (), has_one) <= 5);
    assert!(found(&[1.0, -1.0], &[1.0], |_| (), has_one) <= 20);
}

#[test]
fn persistence_is_found_at_the_frequency_that_has_it() {
    let at = |cycles: usize| move |e: &Series| persistence_at(e, [cycles], 4).is_some();
    assert!(found(&[1.0, -0.8], &[1.0], |_| (), at(0)) >= 95);
    assert!(found(&[1.0, -0.8], &[1.0], |_| (), at(1)) <= 5);
    assert!(found(&[1.0, 0.0, 0.7], &[1.0], |_| (), at(1)) >= 95);
}
