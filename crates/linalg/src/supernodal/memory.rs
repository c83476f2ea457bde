//! Room for a factor's values, and a hint that brings them into the cache.

use std::ops::{Deref, DerefMut, Range};

use crate::LinalgError;

/// Values that start as zero.
pub(super) enum Values {
    Heap(Vec<f64>),
    #[cfg(target_os = "linux")]
    HugePages(memmap2::MmapMut),
}

impl Values {
    pub fn new(length: usize) -> Result<Self, LinalgError> {
        #[cfg(target_os = "linux")]
        if length >= crate::parameters::HUGE_PAGES_FROM {
            let bytes = length.checked_mul(size_of::<f64>()).ok_or(LinalgError::TooLarge)?;
            let map = memmap2::MmapMut::map_anon(bytes).map_err(|_| LinalgError::TooLarge)?;
            // A kernel that has no huge pages refuses, and small ones serve as well.
            _ = map.advise(memmap2::Advice::HugePage);
            return Ok(Self::HugePages(map));
        }
        let mut values = Vec::new();
        values.try_reserve_exact(length).map_err(|_| LinalgError::TooLarge)?;
        values.resize(length, 0.0);
        Ok(Self::Heap(values))
    }
}

impl Deref for Values {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        match self {
            Self::Heap(values) => values,
            #[cfg(target_os = "linux")]
            Self::HugePages(map) => pulp::bytemuck::cast_slice(map),
        }
    }
}

impl DerefMut for Values {
    fn deref_mut(&mut self) -> &mut [f64] {
        match self {
            Self::Heap(values) => values,
            #[cfg(target_os = "linux")]
            Self::HugePages(map) => pulp::bytemuck::cast_slice_mut(map),
        }
    }
}

/// Asks for the cache lines at these `offsets` from the start of `values`. They may lie outside it.
#[inline(always)]
pub(super) fn prefetch<T>(values: &[T], offsets: Range<isize>) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse) = pulp::core_arch::x86::Sse::try_new() {
        let mut offset = offsets.start;
        while offset < offsets.end {
            let line = values.as_ptr().wrapping_offset(offset).cast();
            sse._mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(line);
            offset += (64 / size_of::<T>()) as isize;
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (values, offsets);
}
