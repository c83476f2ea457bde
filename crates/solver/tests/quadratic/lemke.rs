//! The truth about a small convex QP: Lemke's method with the lexicographic rule, in rational numbers.
//! It shares no code with the solver.

use dashu_ratio::RBig;

use crate::dense::Dense;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Truth {
    /// The exact optimum, correctly rounded.
    Optimal(f64),
    Infeasible,
    Unbounded,
}

type Vector = Vec<RBig>;

fn exact(values: &[f64]) -> Vector {
    values.iter().map(|&value| RBig::try_from(value).unwrap()).collect()
}

fn negated(vector: &[RBig]) -> Vector {
    vector.iter().map(|entry| -entry).collect()
}

fn dot(a: &[RBig], b: &[RBig]) -> RBig {
    a.iter().zip(b).fold(RBig::ZERO, |sum, (a, b)| sum + a * b)
}

/// A z ≥ 0 with w = Mz + q ≥ 0 and wᵀz = 0. For a semidefinite M, the method fails only if there is none.
fn complementary(m: &[Vector], q: &[RBig]) -> Option<Vector> {
    let n = q.len();
    // Each row has q, then the coefficients of w, of z and of the artificial variable.
    let unit = |i: usize| (0..n).map(move |k| RBig::from(u8::from(k == i)));
    let row = |i: usize| {
        let all = [q[i].clone()].into_iter().chain(unit(i)).chain(negated(&m[i]));
        all.chain([RBig::NEG_ONE]).collect()
    };
    let (mut rows, mut basic): (Vec<Vector>, Vec<_>) = (0..n).map(|i| (row(i), 1 + i)).unzip();
    let (artificial, mut entering) = (2 * n + 1, 2 * n + 1);
    let mut leaving = (0..n).min_by_key(|&i| rows[i][..=n].to_vec()).filter(|&i| q[i] < RBig::ZERO);
    while let Some(i) = leaving {
        let pivot: Vector = rows[i].iter().map(|entry| entry / &rows[i][entering]).collect();
        for row in rows.iter_mut().filter(|row| !row[entering].is_zero()) {
            let factor = row[entering].clone();
            let terms = row.iter_mut().zip(&pivot).filter(|it| !it.1.is_zero());
            terms.for_each(|(entry, term)| *entry -= &factor * term);
        }
        rows[i] = pivot;
        let left = std::mem::replace(&mut basic[i], entering);
        if left == artificial {
            break;
        }
        entering = if left <= n { left + n } else { left - n };
        let ratios = |&i: &usize| rows[i][..=n].iter().map(|it| it / &rows[i][entering]).collect();
        leaving = Some(
            (0..n).filter(|&i| rows[i][entering] > RBig::ZERO).min_by_key::<Vector, _>(ratios)?,
        );
    }
    let value = |k| basic.iter().position(|&it| it == 1 + n + k).map(|i| rows[i][0].clone());
    Some((0..n).map(|k| value(k).unwrap_or(RBig::ZERO)).collect())
}

/// The x that minimises ½xᵀQx + cᵀx subject to Gx ≥ h, as the difference of two nonnegative parts.
fn minimiser(q: &[Vector], c: &[RBig], (g, h): (&[Vector], &[RBig])) -> Option<Vector> {
    let n = c.len();
    let column = |j: usize| {
        let priced = g.iter().map(|row| -&row[j]);
        q[j].iter().cloned().chain(negated(&q[j])).chain(priced).collect::<Vector>()
    };
    let row = |row: &Vector| [row.clone(), negated(row), vec![RBig::ZERO; g.len()]].concat();
    let columns = (0..n).map(column).chain((0..n).map(|j| negated(&column(j))));
    let m: Vec<_> = columns.chain(g.iter().map(row)).collect();
    let z = complementary(&m, &[c.to_vec(), negated(c), negated(h)].concat())?;
    Some((0..n).map(|j| &z[j] - &z[n + j]).collect())
}

pub fn truth(model: &Dense) -> Truth {
    let n = model.costs.len();
    let units = (0..n).map(|j| (0..n).map(|k| f64::from(k == j)).collect::<Vec<_>>());
    let (mut g, mut h) = (Vec::new(), Vec::new());
    for (row, bounds) in
        units.chain(model.matrix.clone()).zip(model.columns.iter().chain(&model.rows))
    {
        for (row, side) in [(exact(&row), bounds.lower), (negated(&exact(&row)), -bounds.upper)] {
            if side.is_finite() {
                g.push(row);
                h.extend(exact(&[side]));
            }
        }
    }
    let (q, c): (Vec<_>, _) =
        (model.hessian.iter().map(|it| exact(it)).collect(), exact(&model.costs));
    let zeros = vec![RBig::ZERO; n];
    match minimiser(&q, &c, (&g, &h)) {
        Some(x) => {
            let slopes: Vector = q.iter().map(|row| dot(row, &x) / RBig::from(2)).collect();
            Truth::Optimal((dot(&slopes, &x) + dot(&c, &x)).to_f64().value())
        }
        None if minimiser(&vec![zeros.clone(); n], &zeros, (&g, &h)).is_some() => Truth::Unbounded,
        None => Truth::Infeasible,
    }
}
