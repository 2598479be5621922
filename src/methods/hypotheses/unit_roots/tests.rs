use proptest::prelude::*;

use super::kernel::Kernel;
use super::*;
use crate::data::{Calendar, Label};
use crate::methods::core::stat::Criterion;
use crate::methods::core::terms::{Event, Presence};
use crate::numeric::monte_carlo::{Key, Stream};

fn seasonal_walk(length: usize, period: usize, stream: &mut Stream) -> Vec<f64> {
    let mut x = stream.normals(length);
    (period..length).for_each(|t| x[t] += x[t - period]);
    x
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_kernel_agrees_with_qr_and_gives_the_same_bits_with_and_without_avx2(
        seasons in prop::sample::select(vec![2usize, 4, 5, 7, 12, 24, 52]),
        (test, lags, spare, seed) in (0..4, 0..5usize, 0..40usize, 0..1000u64),
        (intercept, trend, extra) in (0..3usize, 0..3usize, 0..6),
        (is_auto, white_errors, gls, searches)
            in (any::<bool>(), any::<bool>(), any::<bool>(), 0..6),
    ) {
        let stream = &mut Stream::new(Key::new("kernel").and(seed));
        let length = 9 * seasons + 30 + spare;
        let series = |values: &[f64]| {
            let calendar = Calendar::yearly(seasons).unwrap();
            Series::new(Label::new("y"), calendar, seed as i64, values).unwrap()
        };
        let y = series(&stream.normals(length));
        let presence = [Presence::Absent, Presence::Common, Presence::BySeason];
        let terms = Terms::new(presence[intercept], presence[trend]).and(&match extra {
            0 => Terms::event(Event::Outlier, y.period(seasons + spare)),
            1 => Terms::event(Event::Shift, y.period(length / 2)),
            2 => Terms::event(Event::SeasonalShift, y.period(length / 2)),
            3 => {
                let far_from_zero = stream.normals(length).into_iter().map(|x| 1e9 + 1e4 * x);
                Terms::of_regressors(&[series(&far_from_zero.collect::<Vec<_>>())])
            }
            _ => Terms::default(),
        });
        let criterion = [Criterion::Aic, Criterion::Bic, Criterion::ModifiedAic][spare % 3];
        let searches_break = searches == 0 && !gls && seasons < 12 && extra != 2;
        let options = UnitRootOptions {
            lags: match is_auto {
                true => Lags::Auto { max: Some(lags), criterion },
                false => Lags::Fixed(lags),
            },
            shift: if searches_break { Break::Searched } else { Break::Absent },
            terms,
            request: Request::default(),
            white_errors,
            detrending: if gls { Detrending::Gls } else { Detrending::Ols },
            shocks: NullShocks::Normal,
            reps: 1,
            level: 0.05,
        };
        let equations = [Equation::hegy, |_| Equation::adf(), Equation::dhf, Equation::ocsb];
        let equation = equations[test as usize](seasons);
        prop_assume!(!gls || equation.differences == 0);
        let setup = Setup::new(equation, &y, &options).unwrap();
        let samples: Vec<Vec<f64>> = (0..11).map(|_| {
            let mut x = seasonal_walk(setup.length(), setup.equation.period, stream);
            setup.detrend(&mut x);
            x
        }).collect();
        let plain = |x: &Vec<f64>| setup.fit(x, setup.choose(x).unwrap()).unwrap().statistics;
        let expected: Vec<f64> = samples.iter().flat_map(plain).collect();

        let kernel = Kernel::new(&setup).unwrap();
        let mut fast = vec![f64::NAN; expected.len()];
        let mut portable = vec![f64::NAN; expected.len()];
        kernel.run(&mut kernel.scratch(), &samples.concat(), &mut fast);
        kernel.run_portably(&mut kernel.scratch(), &samples.concat(), &mut portable);
        prop_assert_eq!(&fast, &portable);
        for (fast, expected) in fast.iter().zip(&expected) {
            let tolerance = 1e-7 * (1.0 + expected.abs());
            prop_assert!((fast - expected).abs() < tolerance, "{fast} against {expected}");
        }
    }
}

#[test]
fn the_gain_at_each_date_is_that_of_a_regression_with_its_pulses() {
    let x = seasonal_walk(80, 4, &mut Stream::new(Key::new("dating")));
    let y = Series::new(Label::new("y"), Calendar::yearly(4).unwrap(), 1, &x).unwrap();
    // The outlier is one of the pulses at four of the dates.
    let terms = Terms::new(Presence::BySeason, Presence::Common)
        .and(&Terms::event(Event::Outlier, y.period(40)));
    let options = UnitRootOptions {
        shift: Break::Searched,
        ..UnitRootOptions::plain(Lags::Fixed(2), terms.clone(), 1, 0.05)
    };
    let setup = Setup::new(Equation::hegy(4), &y, &options).unwrap();
    let rss_with = |pulses: std::ops::Range<usize>| {
        let all = pulses
            .fold(terms.clone(), |all, at| all.and(&Terms::event(Event::Outlier, y.period(at))));
        let (regressors, left) = setup.regression(&x, all.columns(&y, 6).unwrap(), 2).unwrap();
        regressors.fit(&y, &left).unwrap().rss
    };
    let mut scratch = Default::default();
    let gains = dating::Dating::new(&setup).unwrap().gains(&x, &mut scratch);
    assert_eq!(gains.len(), setup.breaks.len());
    for (&first, gain) in setup.breaks.iter().flatten().zip(gains) {
        assert!((rss_with(0..0) - rss_with(first..first + 4) - gain).abs() < 1e-9, "at {first}");
    }
}
