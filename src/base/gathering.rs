//! A `collect` for lists whose loop is compiled once for each type of item.
//!
//! The standard one is compiled anew, many layers deep, at each of its uses, which would take a seventh of this crate's
//! build. This one costs a call for each item, so loops over observations keep `collect`.

pub trait Gather: Iterator + Sized {
    /// Like `collect`, for a `Vec`, or for a `Result` or an `Option` of one.
    #[inline(always)]
    fn gather<List: Gathered<Self::Item>>(mut self) -> List {
        List::gathered(self.size_hint().0, &mut || self.next())
    }
}

impl<Items: Iterator> Gather for Items {}

pub trait Gathered<Item> {
    /// `next` gives at least `fewest` items.
    fn gathered(fewest: usize, next: &mut dyn FnMut() -> Option<Item>) -> Self;
}

impl<T> Gathered<T> for Vec<T> {
    #[inline(never)]
    fn gathered(fewest: usize, next: &mut dyn FnMut() -> Option<T>) -> Self {
        let mut list = Vec::with_capacity(fewest);
        while let Some(item) = next() {
            list.push(item);
        }
        list
    }
}

/// No room is taken ahead, since the first item may be the refusal of too long a list.
impl<T, E> Gathered<Result<T, E>> for Result<Vec<T>, E> {
    #[inline(never)]
    fn gathered(_: usize, next: &mut dyn FnMut() -> Option<Result<T, E>>) -> Self {
        let mut list = Vec::new();
        while let Some(item) = next() {
            list.push(item?);
        }
        Ok(list)
    }
}

impl<T> Gathered<Option<T>> for Option<Vec<T>> {
    #[inline(never)]
    fn gathered(_: usize, next: &mut dyn FnMut() -> Option<Option<T>>) -> Self {
        let mut list = Vec::new();
        while let Some(item) = next() {
            list.push(item?);
        }
        Some(list)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_keeps_the_order_and_stops_at_the_first_failure() {
        assert_eq!((1..4).gather::<Vec<_>>(), [1, 2, 3]);
        assert_eq!((1..4).map(Ok).gather::<Result<Vec<_>, ()>>(), Ok(vec![1, 2, 3]));
        let below_three = |k: usize| if k < 3 { Ok(k) } else { Err(k) };
        assert_eq!((0..usize::MAX).map(below_three).gather::<Result<Vec<_>, _>>(), Err(3));
        assert_eq!((0..usize::MAX).map(|k| below_three(k).ok()).gather::<Option<Vec<_>>>(), None);
    }
}
