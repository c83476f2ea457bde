//! The crate's tuning constants. What work costs is in [`crate::cost`].

/// A shorter part of a loop is not worth waking a thread for.
pub const MIN_THREAD_PART: usize = 8192;

// Orderings.

/// A hub has over this many times the mean number of neighbours, and over the least.
pub const HUB_FACTOR: usize = 10;
pub const MIN_HUB_DEGREE: usize = 120;
/// Above this mean number of neighbours, minimum fill is slower than minimum degree and no better.
pub const MAX_DEGREE_FOR_FILL: usize = 80;
/// A leaf has at most so many neighbours, and each of those over so many times as many.
pub const MAX_LEAF_DEGREE: usize = 60;
pub const LEAF_RATIO: usize = 2;

// faer's LDLᵀ.

/// Dense kernels pay from this many flops for each entry of the factor.
pub const SUPERNODAL_FROM: f64 = 40.0;
/// Supernodes merge up to this width while this share of their entries is zero.
pub const RELAXATION: [(usize, f64); 4] = [(4, 0.5), (16, 0.3), (48, 0.1), (usize::MAX, 0.05)];
/// Threads pay from this many flops a factorisation. Below it, moving the narrow updates between
/// the cores' caches costs more than it saves.
pub const PARALLEL_FROM_FLOPS: f64 = 2e9;

// The supernodal LDLᵀ.

/// A wider supernode is cut into panels, which fit a core's cache and share out among threads.
pub const MAX_WIDTH: usize = 128;
/// Threads pay from this many entries of the factor.
pub const PARALLEL_FROM_ENTRIES: usize = 50_000;
/// Each thread gets about so many tasks, which evens out their lengths.
pub const TASKS_A_THREAD: f64 = 6.0;
/// A solve is cut into about so many tasks, whatever the number of threads, each of at least about so many entries.
pub const SOLVE_TASKS: f64 = 32.0;
pub const LEAST_SOLVE_TASK: f64 = 2e4;
/// A solve asks for the factor so many entries before it needs them. Columns are too short for the processor to
/// see that coming, above all on the way back.
pub const FETCHED_AHEAD: usize = 512;
/// A factorisation asks for so many rows of the next update's source, which was mostly finished long before.
pub const FETCHED_ROWS: isize = 32;
/// From so many entries a factor asks for huge pages. Its passes would otherwise wait for the page tables.
#[cfg(target_os = "linux")]
pub const HUGE_PAGES_FROM: usize = 1 << 19;
/// A block of the source is copied together if it serves more columns than this.
pub const PACKED_FROM: usize = 12;
/// From so many columns of both source and target, faer's matrix product is the faster.
pub const LARGE_FROM: usize = 24;
/// It forms so many rows at a time.
pub const LARGE_ROWS: usize = 256;
/// Such an update is cut into blocks of at least so many rows, which threads share.
pub const ROW_BLOCK: usize = 384;

// Lines.

/// A line is stored with its zeros if that makes it at most so many times as long. Vector instructions gain more.
pub const MAX_PADDING: usize = 4;

// The basis's LU.

/// Smaller entries of the factors and of a sparse solve are rounding, in a scaled matrix.
pub const DROPPED_BELOW: f64 = 1e-14;
/// By default, a column that elimination leaves no larger entry depends on the others.
pub const LEAST_PIVOT: f64 = 1e-10;
/// A pivot is at least this share of its column's largest entry: at first, and when tightened.
pub const THRESHOLDS: [f64; 3] = [0.1, 0.4, 0.9];
/// Where rows are to spare, a chain of multipliers may have at most this product. A threshold
/// alone would let it grow exponentially along a chain of row singletons.
pub const MAX_GROWTH: f64 = 1e3;
/// Markowitz's search ends after so many rows and columns: more saves little fill (Zlatev).
pub const SEARCHED_LINES: usize = 8;
/// A column of the kernel with over this many times the mean number of entries, and over the least,
/// waits until the others are eliminated. Each pivot that met it would have to pass over it.
pub const LONG_FACTOR: usize = 10;
pub const MIN_LONG: usize = 100;
/// A kernel is factored as a dense matrix from this share of nonzeros and this many rows and
/// columns. It would fill in within a few more pivots.
pub const DENSE_KERNEL_FROM: (f64, usize) = (0.4, 12);
/// The dense factorisation takes so many columns between two matrix products.
pub const PANEL_WIDTH: usize = 32;
/// A triangular solve looks at every unknown if this share of its right-hand side is nonzero.
pub const DENSE_SOLVE_FROM: f64 = 0.4;
/// It also goes on so once there are only this many unknowns left for each entry that it has
/// handled: keeping track of the nonzeros has then cost about as much as looking at them all.
pub const DENSE_SOLVE_AFTER: usize = 5;
/// An update whose pivot is off by more than the first share is the last on these factors; by more
/// than the second, it is refused.
pub const PIVOT_ERRORS: (f64, f64) = (1e-9, 1e-6);
/// Rounding adds up, so factors take so many updates, and one more for so many rows.
pub const MAX_UPDATES: (usize, usize) = (500, 10);

/// A pattern with this share of all entries fills in whatever the order.
pub const DENSE_PATTERN: f64 = 0.9;
