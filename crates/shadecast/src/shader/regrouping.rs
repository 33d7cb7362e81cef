//! Runs the WGSL's sum of large and small terms in every order that a compiler may choose.
//!
//! Software drivers keep to the brackets, so the function is evaluated here, from naga's form of it.

use naga::{BinaryOperator, Expression, Function, Handle, Literal, MathFunction, Module, Statement};

/// The terms of a sum along one axis. Each is a list of the values that it may have.
type Sum = Vec<Vec<f32>>;

/// What the terms may add up to, in any order and grouping.
fn totals(sum: &Sum) -> Vec<f32> {
    if let [only] = &sum[..] {
        return only.clone();
    }
    let pairs = (0..sum.len()).flat_map(|last| (0..last).map(move |first| (first, last)));
    let add_pair = |(first, last): (usize, usize)| {
        let mut rest = sum.clone();
        rest[first] = rest.remove(last).iter().flat_map(|b| sum[first].iter().map(move |a| a + b)).collect();
        totals(&rest)
    };
    pairs.flat_map(add_pair).collect()
}

struct Call<'a> {
    module: &'a Module,
    function: &'a Function,
    arguments: Vec<Sum>,
}

impl Call<'_> {
    fn result(&self) -> Sum {
        let Some(Statement::Return { value: Some(result) }) = self.function.body.last() else { panic!("no result") };
        self.terms(*result)
    }

    /// Calls are inlined, as a compiler would.
    fn terms(&self, expression: Handle<Expression>) -> Sum {
        match &self.function.expressions[expression] {
            Expression::Literal(Literal::F32(value)) => vec![vec![*value]],
            Expression::FunctionArgument(index) => self.arguments[*index as usize].clone(),
            Expression::Splat { value, .. } => self.terms(*value),
            Expression::Binary { op: op @ (BinaryOperator::Add | BinaryOperator::Subtract), left, right } => {
                let sign = if *op == BinaryOperator::Add { 1.0 } else { -1.0 };
                let right = self.terms(*right).into_iter().map(|term| term.iter().map(|it| sign * it).collect());
                self.terms(*left).into_iter().chain(right).collect()
            }
            Expression::Math { fun: MathFunction::Max, arg, arg1: Some(other), .. } => {
                let [a, b] = [arg, other].map(|it| totals(&self.terms(*it)));
                vec![a.iter().flat_map(|a| b.iter().map(|b| a.max(*b))).collect()]
            }
            Expression::CallResult(function) => {
                let given = self.function.body.iter().find_map(|statement| match statement {
                    Statement::Call { arguments, result, .. } if *result == Some(expression) => Some(arguments),
                    _ => None,
                });
                let arguments = given.unwrap().iter().map(|argument| self.terms(*argument)).collect();
                Call { module: self.module, function: &self.module.functions[*function], arguments }.result()
            }
            other => panic!("this test cannot evaluate {other:?}"),
        }
    }
}

#[test]
fn a_ray_enters_a_caster_100_km_away_to_within_a_micron_in_any_order() {
    let lookup = super::tests::plain_lookups().find(|lookup| lookup.technique().traces()).unwrap();
    let module = naga::front::wgsl::parse_str(&super::lookup_source(lookup, 0, 0)).unwrap();
    let is_wanted = |function: &&Function| function.name.as_deref() == Some("shadecast_from_caster");
    let function = module.functions.iter().map(|(_, function)| function).find(is_wanted).unwrap();
    let mut rng = fastrand::Rng::with_seed(56);
    for _ in 0..100 {
        let [position, origin, translation] = [0.0, 1e5, 1e5].map(|far| far + 4.0 * rng.f32() - 2.0);
        let exact = f64::from(position) + f64::from(origin) - f64::from(translation);
        let arguments = [position, origin, translation].map(|value| vec![vec![value]]).into();
        for total in totals(&Call { module: &module, function, arguments }.result()) {
            assert!((f64::from(total) - exact).abs() < 1e-6, "{total}, and not {exact}");
        }
    }
}
