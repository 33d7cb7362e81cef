//! Runs the WGSL's triangle test with and without fused multiply-add.
//!
//! A compiler may fuse a product into the sum that uses it, and software drivers do not. So the function is evaluated
//! here, from naga's form of it.

use naga::{BinaryOperator, Expression, Function, Handle, Literal, MathFunction, RelationalFunction};

/// One component of a value. A bool is 0 or 1.
#[derive(Clone, Copy)]
struct Lane {
    rounded: f32,
    /// If it is a product, its value before rounding.
    product: Option<f64>,
}

fn lane(rounded: f32) -> Lane {
    Lane { rounded, product: None }
}

struct Call<'a> {
    function: &'a Function,
    arguments: Vec<Vec<f32>>,
    fuses: bool,
}

impl Call<'_> {
    fn evaluate(&self, expression: Handle<Expression>) -> Vec<Lane> {
        let pairs = |a, b| {
            let (a, b) = (self.evaluate(a), self.evaluate(b));
            (0..a.len().max(b.len())).map(move |index| (a[index % a.len()], b[index % b.len()]))
        };
        match &self.function.expressions[expression] {
            Expression::Literal(Literal::F32(value)) => vec![lane(*value)],
            Expression::FunctionArgument(index) => self.arguments[*index as usize].iter().copied().map(lane).collect(),
            Expression::AccessIndex { base, index } => vec![self.evaluate(*base)[*index as usize]],
            Expression::Splat { size, value } => self.evaluate(*value).repeat(*size as usize),
            Expression::Compose { components, .. } => components.iter().flat_map(|part| self.evaluate(*part)).collect(),
            Expression::Binary { op, left, right } => {
                pairs(*left, *right).map(|(a, b)| self.apply(*op, a, b)).collect()
            }
            Expression::Relational { fun: RelationalFunction::All, argument } => {
                vec![lane(self.evaluate(*argument).iter().map(|truth| truth.rounded).product())]
            }
            Expression::Math { fun: MathFunction::Dot, arg, arg1: Some(other), .. } => {
                vec![lane(pairs(*arg, *other).map(|(a, b)| a.rounded * b.rounded).sum())]
            }
            other => panic!("this test cannot evaluate {other:?}"),
        }
    }

    fn apply(&self, operator: BinaryOperator, left: Lane, right: Lane) -> Lane {
        let (a, b) = (left.rounded, right.rounded);
        let addend = left.product.filter(|_| self.fuses).unwrap_or(a.into());
        lane(match operator {
            BinaryOperator::Multiply => return Lane { rounded: a * b, product: Some(f64::from(a) * f64::from(b)) },
            BinaryOperator::Add => (addend + f64::from(b)) as f32,
            BinaryOperator::Subtract => (addend - f64::from(b)) as f32,
            BinaryOperator::Divide => a / b,
            BinaryOperator::Less => (a < b).into(),
            BinaryOperator::LessEqual => (a <= b).into(),
            BinaryOperator::Greater => (a > b).into(),
            BinaryOperator::GreaterEqual => (a >= b).into(),
            BinaryOperator::NotEqual => (a != b).into(),
            BinaryOperator::And => a * b,
            BinaryOperator::InclusiveOr => a.max(b),
            other => panic!("this test cannot apply {other:?}"),
        })
    }
}

#[test]
fn no_ray_slips_between_two_triangles_fused_or_not() {
    let module = naga::front::wgsl::parse_str(include_str!("../wgsl/rays/triangle.wgsl")).unwrap();
    let is_test = |function: &&Function| function.name.as_deref() == Some("shadecast_cross_triangle");
    let function = module.functions.iter().map(|(_, function)| function).find(is_test).unwrap();
    let Some(naga::Statement::Return { value: Some(result) }) = function.body.last() else { panic!("no result") };

    let mut rng = fastrand::Rng::with_seed(55);
    for fuses in [false, true].repeat(1000) {
        let is_hit = |corners: [[f32; 2]; 3]| {
            let arguments = corners.map(|[x, y]| vec![x, y, 1.0]).into_iter().chain([vec![2.0]]).collect();
            Call { function, arguments, fuses }.evaluate(*result)[0].rounded == 1.0
        };
        // The ray, which is the z axis, passes through the edge from `a` to `b`, to within rounding.
        let (a, length) = ([rng.f32() + 0.1, rng.f32() - 0.5], rng.f32() + 0.1);
        let (b, left, right) = (a.map(|value| -length * value), [-a[1], a[0]], [a[1], -a[0]]);
        assert!(is_hit([a, b, right]) || is_hit([b, a, left]), "fused: {fuses}, from {a:?} to {b:?}");
        assert!(!is_hit([a, b, right].map(|[x, y]| [x + 0.01 * right[0], y + 0.01 * right[1]])), "a miss is a hit");
    }
}
