use super::cointegration::Traces;
use super::kernel::{Kernel, Statistics, Work, shape_of};
use super::regression::Regression;
use super::*;
use crate::data::{Calendar, Label};
use crate::methods::core::stat::Criterion;
use crate::methods::core::terms::{Event, Presence};
use crate::numeric::lanes::LANES;
use crate::numeric::monte_carlo::{Key, Stream};
use crate::numeric::samples::{Recursion, Samples};

/// Their values are never read.
pub fn each_design() -> impl Iterator<Item = Regression> {
    let automatic = |criterion| Lags::Auto { max: Some(3), criterion };
    let designs = [
        (2, 4, 61, Lags::Fixed(1), Presence::BySeason, Presence::Absent),
        (3, 4, 90, automatic(Criterion::Aic), Presence::BySeason, Presence::Common),
        (2, 12, 150, automatic(Criterion::Bic), Presence::BySeason, Presence::BySeason),
        (3, 5, 83, Lags::Fixed(0), Presence::Absent, Presence::Absent),
        (2, 2, 40, automatic(Criterion::Aic), Presence::Common, Presence::Absent),
    ];
    designs.into_iter().map(|(count, seasons, length, lags, intercept, trend)| {
        let y = Series::new(
            Label::new("y"),
            Calendar::yearly(seasons).unwrap(),
            9001,
            &vec![0.0; length],
        )
        .unwrap();
        let outlier =
            if count == 3 { Terms::event(Event::Outlier, y.period(30)) } else { Terms::default() };
        Regression::seasonal(&vec![y; count], &Terms::new(intercept, trend).and(&outlier), lags)
    })
}

pub fn walks(regression: &Regression) -> Samples {
    let shape = shape_of(regression);
    let mut streams: Vec<Stream> =
        (0..LANES).map(|lane| Stream::new(Key::new("walks").sizes([lane]))).collect();
    let mut samples = Samples::new(shape);
    samples.draw(
        &Recursion::of_walks(shape.series, 2, shape.seasons),
        &mut streams,
        Stream::fill_normal,
    );
    samples
}

#[test]
fn the_kernel_gives_the_trace_statistics_of_the_qr_path() {
    for regression in each_design() {
        let samples = walks(&regression);
        let width = regression.series[0].frequency() / 2 + 1;
        let y = &regression.series[0];
        let mut draws = vec![0.0; LANES * width];
        Kernel::new(&regression, |layout| Traces::new(layout, 1)).unwrap().run(
            &samples,
            &mut Default::default(),
            width,
            &mut draws,
            width,
        );
        for (lane, fast) in draws.chunks(width).enumerate() {
            let series = (0..regression.series.len()).map(|member| {
                y.sibling(y.label().clone(), 0, &samples.series(lane, member)).unwrap()
            });
            let (_, factors, layout) =
                Regression { series: series.collect(), ..regression.clone() }.fit().unwrap();
            let mut plain = vec![0.0; width];
            Traces::new(&layout, 1).compute(&factors, &mut Work::default(), &mut plain);
            assert!(
                fast.iter().zip(&plain).all(|(a, b)| (a - b).abs() < 1e-6),
                "{fast:?} against {plain:?}"
            );
        }
    }
}
