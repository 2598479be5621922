use super::*;
use crate::numeric::Matrix;
use crate::numeric::monte_carlo::{Key, Stream};

/// Longley (1967), from NIST's Statistical Reference Datasets: employment, then six predictors.
const LONGLEY: [[f64; 7]; 16] = [
    [60323., 83.0, 234289., 2356., 1590., 107608., 1947.],
    [61122., 88.5, 259426., 2325., 1456., 108632., 1948.],
    [60171., 88.2, 258054., 3682., 1616., 109773., 1949.],
    [61187., 89.5, 284599., 3351., 1650., 110929., 1950.],
    [63221., 96.2, 328975., 2099., 3099., 112075., 1951.],
    [63639., 98.1, 346999., 1932., 3594., 113270., 1952.],
    [64989., 99.0, 365385., 1870., 3547., 115094., 1953.],
    [63761., 100.0, 363112., 3578., 3350., 116219., 1954.],
    [66019., 101.2, 397469., 2904., 3048., 117388., 1955.],
    [67857., 104.6, 419180., 2822., 2857., 118734., 1956.],
    [68169., 108.4, 442769., 2936., 2798., 120445., 1957.],
    [66513., 110.8, 444546., 4681., 2637., 121950., 1958.],
    [68655., 112.6, 482704., 3813., 2552., 123366., 1959.],
    [69564., 114.2, 502601., 3931., 2514., 125368., 1960.],
    [69331., 115.7, 518173., 4806., 2572., 127852., 1961.],
    [70551., 116.9, 554894., 4007., 2827., 130081., 1962.],
];

/// The certified estimate and standard error of the intercept and of each predictor.
const CERTIFIED: [[f64; 2]; 7] = [
    [-3482258.63459582, 890420.383607373],
    [15.0618722713733, 84.9149257747669],
    [-0.035819179292591, 0.0334910077722432],
    [-2.02022980381683, 0.488399681651699],
    [-1.03322686717359, 0.214274163161675],
    [-0.0511041056535807, 0.22607320006937],
    [1829.15146461355, 455.478499142212],
];

#[test]
fn longley_agrees_with_nist_to_ten_digits() {
    let column = |k: usize| LONGLEY.map(|row| if k == 0 { 1.0 } else { row[k] });
    let columns: Vec<_> = (0..7).map(column).collect();
    let response = LONGLEY.map(|row| row[0]);
    let fit = Design::plain(columns.iter().map(|c| &c[..]).collect(), &response).fit().unwrap();
    let ours = fit.estimates().into_iter().zip(fit.standard_errors()).flat_map(|(b, se)| [b, se]);
    let pairs = ours
        .zip(CERTIFIED.into_iter().flatten())
        .chain([(fit.variance().sqrt(), 304.854073561965)]);
    let digits =
        pairs.map(|(ours, certified)| -(ours / certified - 1.0).abs().log10()).fold(99.0, f64::min);
    println!("fewest correct digits: {digits:.1}");
    assert!(digits >= 10.0);
}

fn assert_close(a: &[f64], b: &[f64]) {
    assert_eq!(a.len(), b.len());
    assert!(a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-9 * (1.0 + b.abs())), "{a:?}\n{b:?}");
}

#[test]
fn the_block_solution_is_that_of_the_weighted_normal_equations() {
    for (seasons, rows) in [(2, 31), (4, 50), (7, 66), (12, 100)] {
        let mut stream = Stream::new(Key::new("blocks").and(seasons as u64));
        let data: Vec<Vec<f64>> = (0..5).map(|_| stream.normals(rows)).collect();
        let weights: Vec<f64> = (0..seasons).map(|_| 0.5 + stream.uniform()).collect();
        let design = Design {
            seasons,
            first_season: seasons - 1,
            by_season: vec![&data[0], &data[1]],
            common: vec![&data[2], &data[3]],
            response: &data[4],
        };
        let fit = design.decompose().unwrap().fit(Some(&weights)).unwrap();

        let layout = fit.layout();
        let weight = |row| weights[design.season_of(row)];
        let x = Matrix::from_fn(rows, layout.len(), |row, k| match layout[k] {
            Coefficient::Common(column) => weight(row) * design.common[column][row],
            Coefficient::BySeason { column, season } => {
                weight(row)
                    * design.by_season[column][row]
                    * f64::from(season == design.season_of(row))
            }
        });
        let y = Matrix::from_fn(rows, 1, |row, _| weight(row) * data[4][row]);
        let inverse = (x.transpose() * &x).try_inverse().unwrap();
        let b = &inverse * x.transpose() * &y;
        assert_close(&fit.estimates(), b.as_slice());
        assert_close(&[fit.rss], &[(y - x * b).norm_squared()]);
        assert_close((fit.factor() * fit.factor().transpose()).as_slice(), inverse.as_slice());
        assert_close(
            &fit.standard_errors(),
            (inverse.diagonal() * fit.variance()).map(f64::sqrt).as_slice(),
        );

        let smaller =
            Design { by_season: vec![&data[0]], common: vec![&data[2]], ..design.clone() };
        assert_close(&[design.decompose().unwrap().rss(1, 1, None)], &[smaller.fit().unwrap().rss]);
    }
}

#[test]
fn degenerate_designs_are_named() {
    let mut stream = Stream::new(Key::new("degenerate"));
    let x = stream.normals(20);
    let y = stream.normals(20);
    let twice: Vec<f64> = x.iter().map(|x| 2.1 * x).collect();
    let failure = |columns, response| Design::plain(columns, response).fit().unwrap_err();
    assert_eq!(failure(vec![&x, &twice], &y), Failure::Collinear(Coefficient::Common(1)));
    assert_eq!(failure(vec![&x], &twice), Failure::ExactFit);
    assert_eq!(failure(vec![&x], &y[..5]), Failure::TooFewRows { rows: 5, coefficients: 1 });
}
