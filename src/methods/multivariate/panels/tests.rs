use nalgebra::DVector;

use super::contrasts::Restriction;
use super::member::Waves;
use super::stacked::Stack;
use super::*;
use crate::data::{Calendar, Label, Series};
use crate::methods::core::lags::Lags;
use crate::methods::hypotheses::decisions::Bounds;
use crate::numeric::Matrix;
use crate::numeric::monte_carlo::{Engine, Key, Stream};

fn from_changes(k: usize, calendar: Calendar, start: i64, changes: &[f64]) -> Series {
    let levels = changes.iter().scan(0.0, |level, change| {
        *level += change;
        Some(*level)
    });
    let levels: Vec<f64> = [0.0].into_iter().chain(levels).collect();
    Series::new(Label::new(&format!("y{k}")), calendar, start, &levels).unwrap()
}

/// AR(1) first differences, whose intercepts have this spread. `span` gives each start and length.
fn panel(
    seasons: usize,
    members: usize,
    spread: f64,
    span: impl Fn(usize) -> (i64, usize),
) -> Vec<Series> {
    let mut stream = Stream::new(Key::new("panel").sizes([seasons, members]));
    let member = |k: usize| {
        let intercepts = stream.normals(seasons);
        let mut changes = stream.normals(span(k).1 - 1);
        (1..changes.len())
            .for_each(|t| changes[t] += 0.4 * changes[t - 1] + spread * intercepts[t % seasons]);
        from_changes(k, Calendar::yearly(seasons).unwrap(), span(k).0, &changes)
    };
    (0..members).map(member).collect()
}

fn options(order: usize) -> PanelOptions {
    PanelOptions { order: Lags::Fixed(order), restricts: false, lags: 2, bounds: Bounds::Published }
}

/// −2 ln L of the error-components model at θ, from its dense covariance matrix, and the lags there.
fn deviance(model: &PanelModel, theta: f64) -> (f64, Vec<f64>) {
    let rows = model.members[0].rows();
    let order = model.members[0].order;
    let ratio = (1.0 / theta - 1.0) / (rows / 4) as f64;
    let covariance =
        Matrix::from_fn(rows, rows, |i, j| f64::from(i == j) + ratio * f64::from(i % 4 == j % 4));
    let inverse = covariance.clone().try_inverse().unwrap();
    let products = model.members.iter().map(|member| {
        let z = Matrix::from_fn(rows, order + 5, |t, k| match k.checked_sub(4) {
            None => f64::from(t % 4 == k),
            Some(lag) => member.lagged((lag + 1) % (order + 1))[t],
        });
        z.transpose() * &inverse * z
    });
    let all = products.sum::<Matrix>();
    let last = order + 4;
    let with_response: DVector<f64> = all.column(last).rows(0, last).into_owned();
    let estimates = all.view((0, 0), (last, last)).try_inverse().unwrap() * &with_response;
    let rss = all[(last, last)] - estimates.dot(&with_response);
    let members = model.members.len() as f64;
    (
        members * (rows as f64 * rss.ln() + covariance.determinant().ln()),
        estimates.as_slice()[4..].to_vec(),
    )
}

#[test]
fn theta_is_the_numerical_maximum_of_the_likelihood() {
    for (members, spread) in [(6, 1.0), (9, 0.3), (5, 0.0)] {
        let model = panel_common(
            &panel(4, members, spread, |_| (8000, 43)),
            &options(2),
            true,
            &Engine::default(),
        )
        .unwrap();
        let mut low = 1e-4;
        let mut high = 1.0;
        for _ in 0..60 {
            let a = low + (high - low) / 3.0;
            let b = high - (high - low) / 3.0;
            if deviance(&model, a).0 < deviance(&model, b).0 { high = b } else { low = a }
        }
        let theta = model.common.as_ref().unwrap().theta.unwrap();
        assert!((theta - low).abs() < 1e-5 * theta, "{theta} against {low}");
        for (estimated, dense) in
            model.members[0].equation.phi.iter().zip(deviance(&model, theta).1)
        {
            assert!((estimated - dense).abs() < 1e-9, "{estimated} against {dense}");
        }
    }
}

#[test]
fn the_kernel_gives_the_statistic_of_the_tests() {
    let engine = Engine::default();
    for (seasons, shares_dynamics, is_linear) in
        [(4, true, false), (4, false, false), (7, true, true), (12, false, true), (12, true, false)]
    {
        let series = panel(seasons, 4, 1.0, |k| (9000 + k as i64, 60 + 7 * (k % 3)));
        let mut members = panel_individual(&series, &options(2), &engine).unwrap().members;
        if !shares_dynamics {
            (members[1].roots, members[2].order) = (vec![1], 1);
        }
        let waves = Waves::new(&members);
        let restriction = match is_linear {
            true => Restriction::linear(
                &members,
                &waves,
                &[(0..seasons).map(|s| f64::from(s < 2)).collect()],
            ),
            false => Restriction::sharing(&members, &waves, 1..4),
        };
        let stack = restriction.imposed_on(&members, shares_dynamics);
        let kernel = null::Kernel::new(
            &members,
            shares_dynamics,
            &restriction,
            &stack.equations(&stack.fit().unwrap()),
            &[1.0, 2.0, 0.5, 1.0],
            1,
        );
        let mut drawn = members.clone();
        let mut k = 0;
        let fast =
            kernel.run(&mut kernel.scratch(), &mut [Stream::new(Key::new("draw"))], |samples| {
                drawn[k].changes = samples.series(0, 0);
                k += 1;
            });
        let [restricted, free] = [
            restriction.imposed_on(&drawn, shares_dynamics),
            Stack::unrestricted(&drawn, &waves, shares_dynamics),
        ]
        .map(|stack| stack.fit().unwrap().rss);
        assert!((fast.0[0] - (restricted / free - 1.0)).abs() < 1e-10, "{seasons} seasons");
    }
}

#[test]
fn for_two_members_the_pairwise_test_is_the_joint_one() {
    let series = panel(12, 2, 0.3, |k| (24_000 + 5 * k as i64, 100 + 30 * k));
    let engine = Engine::default();
    let model = panel_common(&series, &options(3), false, &engine).unwrap();
    let test = test_common_pattern(&model, PValues::Asymptotic, &engine).unwrap();
    for (cycles, joint) in (1..).zip(&test.by_frequency) {
        assert!(
            (test.pairwise(cycles).unwrap()[(0, 1)] - joint.as_ref().unwrap().0.p).abs() < 1e-9
        );
    }
}
