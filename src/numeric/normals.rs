//! The normal numbers of `rand_distr`, bit for bit, in half the time.
//!
//! Its ziggurat (Marsaglia and Tsang 2000) accepts 98.5% of its draws after one multiplication. The calls for the
//! other draws make the compiler keep a loop's variables in memory, so here the common case has a loop of its own.

use std::convert::Infallible;
use std::sync::LazyLock;

use rand::{Rng, SeedableRng, TryRng};
use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;

const LAYERS: usize = 256;
/// The lowest bits of a word choose the layer, and the highest 52 are a position between −1 and 1.
const POSITION_SHIFT: u32 = 12;

/// The half-width of each layer, and zero above the top. They are read off the crate's draws at a known position.
static WIDTHS: LazyLock<[f64; LAYERS + 1]> = LazyLock::new(|| {
    let near_centre = (3.0 + 2f64.powi(-30)).to_bits() << POSITION_SHIFT;
    let width = |layer: usize| {
        let word = near_centre | layer as u64;
        finish_draw(word, &mut Xoshiro256PlusPlus::seed_from_u64(0)) / position(word)
    };
    std::array::from_fn(|layer| if layer < LAYERS { width(layer) } else { 0.0 })
});

#[inline(always)]
fn position(word: u64) -> f64 {
    f64::from_bits(2f64.to_bits() | word >> POSITION_SHIFT) - 3.0
}

/// A generator that first gives a word which was taken from it already.
struct Replay<'a> {
    word: Option<u64>,
    generator: &'a mut Xoshiro256PlusPlus,
}

impl TryRng for Replay<'_> {
    type Error = Infallible;

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.word.take().unwrap_or_else(|| self.generator.next_u64()))
    }

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.generator.try_next_u32()
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.generator.try_fill_bytes(bytes)
    }
}

/// The crate's draw that begins with `word`.
#[cold]
#[inline(never)]
fn finish_draw(word: u64, generator: &mut Xoshiro256PlusPlus) -> f64 {
    StandardNormal.sample(&mut Replay { word: Some(word), generator })
}

#[inline(never)]
pub fn fill_normal(generator: &mut Xoshiro256PlusPlus, values: &mut [f64]) {
    let widths = &*WIDTHS;
    // A copy whose address is never taken can stay in registers.
    let mut local = generator.clone();
    let mut draw = || {
        let word = local.next_u64();
        let layer = word as usize % LAYERS;
        let mut value = position(word) * widths[layer];
        if value.abs() >= widths[layer + 1] {
            generator.clone_from(&local);
            value = finish_draw(word, generator);
            local.clone_from(generator);
        }
        value
    };
    let (fours, rest) = values.as_chunks_mut();
    fours.fill_with(|| [draw(), draw(), draw(), draw()]);
    rest.fill_with(draw);
    *generator = local;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_are_the_numbers_that_the_crate_draws() {
        let mut ours = Xoshiro256PlusPlus::seed_from_u64(7);
        let theirs: Vec<f64> = StandardNormal.sample_iter(ours.clone()).take(1_000_000).collect();
        let mut values = vec![0.0; theirs.len()];
        values.chunks_mut(37).for_each(|chunk| fill_normal(&mut ours, chunk));
        assert!(values == theirs);
    }
}
