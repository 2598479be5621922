use super::*;
use crate::numeric::Matrix;
use crate::numeric::monte_carlo::{Key, Stream};

/// A trend, a slope, a damped state and a step that begins late, observed with gaps.
#[test]
fn filter_and_smoother_equal_least_squares_on_all_the_states_at_once() {
    let size = 4;
    let periods = 25;
    let transition =
        [Sparse::new(0, [1.0, 1.0]), Sparse::unit(1), Sparse::unit(2), Sparse::unit(3)];
    let state_variances = vec![0.5, 0.1, 0.8, 0.3];
    let model = StateSpace {
        transition: &transition,
        damping: vec![None, None, Some(0.6), None],
        state_variances,
        irregular_variance: 0.7,
    };
    let loadings: Vec<_> = (0..periods)
        .map(|t| Sparse::new(0, [1.0, 0.0, (t as f64).cos(), f64::from(t >= 9)]))
        .collect();
    let mut y = Stream::new(Key::new("kalman")).normals(periods);
    (y[1], y[9], y[17]) = (f64::NAN, f64::NAN, f64::NAN);

    // Each equation is a row of weights on all the states, its right side and its variance.
    let mut equations = vec![(vec![(2, 1.0)], 0.0, 0.8 / (1.0 - 0.36))];
    for t in 0..periods {
        let at_t = |row: &Sparse, factor: f64| {
            row.0.iter().map(|&(i, weight)| (t * size + i, factor * weight)).collect::<Vec<_>>()
        };
        equations.extend((!y[t].is_nan()).then(|| (at_t(&loadings[t], 1.0), y[t], 0.7)));
        for i in (0..size).filter(|_| t + 1 < periods) {
            let row = [
                at_t(&transition[i], -model.damping[i].unwrap_or(1.0)),
                vec![((t + 1) * size + i, 1.0)],
            ]
            .concat();
            equations.push((row, 0.0, model.state_variances[i]));
        }
    }
    let mut x = Matrix::zeros(equations.len(), size * periods);
    let mut right = Matrix::zeros(equations.len(), 1);
    for (row, (weights, side, variance)) in equations.iter().enumerate() {
        weights.iter().for_each(|&(column, weight)| x[(row, column)] = weight / variance.sqrt());
        right[row] = side / variance.sqrt();
    }
    let covariance = (x.transpose() * &x).try_inverse().unwrap();
    let states = &covariance * x.transpose() * &right;

    let smoothed = smooth(&model, &y, &loadings, |_| (0..size).map(Sparse::unit).collect());
    for k in 0..size * periods {
        assert!((smoothed.means[(k / size, k % size)] - states[k]).abs() < 1e-9, "mean {k}");
        assert!(
            (smoothed.variances[(k / size, k % size)] - covariance[(k, k)]).abs() < 1e-9,
            "variance {k}"
        );
    }
    assert!((0..size).all(|i| (smoothed.first_state[i] - states[i]).abs() < 1e-9));

    let found = prediction_errors(&model, &y, &loadings);
    let sizes = smoothed
        .updates
        .iter()
        .map(|update| if let Update::Diffuse { size, .. } = update { size.ln() } else { 0.0 });
    let determinant = equations.iter().map(|equation| equation.2.ln()).sum::<f64>()
        - covariance.determinant().ln();
    assert_eq!(found.len(), periods - 6);
    assert!(
        (found.iter().map(|(v, f)| v * v / f).sum::<f64>() - (right - x * states).norm_squared())
            .abs()
            < 1e-9
    );
    assert!(
        (found.iter().map(|(_, f)| f.ln()).sum::<f64>() + sizes.sum::<f64>() - determinant).abs()
            < 1e-9
    );
}
