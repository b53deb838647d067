//! Functions of numbers.

use std::f64::consts::PI;

use super::{Argument, Scalar, type_of};
use crate::analysis::sql::cast::truncated;
use crate::analysis::sql::datum::{Computed, Datum, OVERFLOW};
use crate::analysis::sql::types::Type::{self, Bool, Float, Int};

pub(super) fn find(name: &str, arguments: &[Argument]) -> Option<Scalar> {
    if let Some(function) = of_one_float(name) {
        return Some(Scalar::new([Float], Float, move |x| Ok(function(x[0].float()))));
    }
    if let Some(function) = of_two_floats(name, arguments) {
        return Some(Scalar::new([Float, Float], Float, move |x| Ok(function(x[0].float(), x[1].float()))));
    }
    let first = type_of(arguments, 0).as_number();
    let both = if first == Float { Float } else { type_of(arguments, 1).as_number() };
    let keeping_type = |int: fn(i64) -> Option<i64>, float: fn(f64) -> f64| {
        Scalar::new([first.clone()], first.clone(), move |x| match x[0] {
            Datum::Int(whole) => int(whole).map(Datum::Int).ok_or(OVERFLOW.into()),
            _ => Ok(float(x[0].float()).into()),
        })
    };
    let to_decimals = |whole: fn(f64) -> f64| {
        Scalar::new([first.clone(), Int], first.clone(), move |x| at_decimals(x, whole)).optional(1)
    };
    let bits = if arguments.iter().all(|argument| argument.of == Bool) { Bool } else { Int };
    let bitwise = |operator: fn(i64, i64) -> i64| {
        Scalar::new([bits.clone(), bits.clone()], bits.clone(), move |x| Ok(operator(x[0].int()?, x[1].int()?)))
    };
    Some(match name {
        "pi" => Scalar::new([], Float, |_| Ok(PI)),
        "abs" => keeping_type(i64::checked_abs, f64::abs),
        "ceil" | "ceiling" => keeping_type(Some, f64::ceil),
        "floor" => keeping_type(Some, f64::floor),
        "sign" => keeping_type(|x| Some(x.signum()), |x| if x == 0.0 { 0.0 } else { x.signum() }),
        "round" => to_decimals(f64::round_ties_even),
        "trunc" | "truncate" => to_decimals(f64::trunc),
        "log" => Scalar::new([Float, Float], Float, |x| {
            Ok(x.get(1).map_or(x[0].float().log10(), |base| x[0].float().log(base.float())))
        })
        .optional(1),
        "pow" | "power" => Scalar::new([Int, Int], Int, whole_power),
        "div" => Scalar::new([both.clone(), both], Int, |x| Ok(divide_down(&x[0], &x[1]).0)),
        "mod" => Scalar::new([both.clone(), both.clone()], both, |x| Ok(divide_down(&x[0], &x[1]).1)),
        "bit_and" | "bitand" => bitwise(|a, b| a & b),
        "bit_or" | "bitor" => bitwise(|a, b| a | b),
        "bit_xor" | "bitxor" | "xor" => bitwise(|a, b| a ^ b),
        "bit_not" | "bitnot" if bits == Bool => Scalar::new([Bool], Bool, |x| Ok(x[0].int()? == 0)),
        "bit_not" | "bitnot" => Scalar::new([Int], Int, |x| Ok(!x[0].int()?)),
        "bit_count" | "bitcount" => Scalar::new([Int], Int, |x| Ok(i64::from(x[0].int()?.count_ones()))),
        _ => return None,
    })
}

fn of_one_float(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "sqrt" => f64::sqrt,
        "cbrt" => f64::cbrt,
        "exp" => f64::exp,
        "ln" => f64::ln,
        "log2" => f64::log2,
        "log10" => f64::log10,
        "log1p" => f64::ln_1p,
        "degrees" => f64::to_degrees,
        "radians" => f64::to_radians,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "cot" => |x| x.tan().recip(),
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        "sind" => |x| x.to_radians().sin(),
        "cosd" => |x| x.to_radians().cos(),
        "tand" => |x| x.to_radians().tan(),
        "cotd" => |x| x.to_radians().tan().recip(),
        "asind" => |x| x.asin().to_degrees(),
        "acosd" => |x| x.acos().to_degrees(),
        "atand" => |x| x.atan().to_degrees(),
        _ => return None,
    })
}

fn of_two_floats(name: &str, arguments: &[Argument]) -> Option<fn(f64, f64) -> f64> {
    let is_negative = |exponent: &Argument| exponent.constant.as_ref().is_some_and(|value| value.float() < 0.0);
    let is_fraction = arguments.iter().any(|each| each.of == Type::Float) || arguments.get(1).is_some_and(is_negative);
    Some(match name {
        "/" => |a, b| a / b,
        "atan2" => f64::atan2,
        "atan2d" => |y, x| y.atan2(x).to_degrees(),
        "pow" | "power" if is_fraction => f64::powf,
        _ => return None,
    })
}

fn whole_power(x: &[Datum]) -> Computed<i64> {
    let exponent = u32::try_from(x[1].int()?).map_err(|_| "a negative power needs a base such as 2.0, not 2")?;
    x[0].int()?.checked_pow(exponent).ok_or(OVERFLOW.into())
}

/// Rounds the first value to as many decimals as the second says; to tens or hundreds if that is negative.
fn at_decimals(x: &[Datum], whole: fn(f64) -> f64) -> Computed {
    let decimals = x.get(1).map_or(Ok(0), Datum::int)?.clamp(-300, 300) as i32;
    let (number, scale) = (x[0].float(), 10_f64.powi(decimals.abs()));
    let rounded = if decimals < 0 { whole(number / scale) * scale } else { whole(number * scale) / scale };
    match x[0] {
        Datum::Int(_) if decimals < 0 => truncated(rounded).ok_or(OVERFLOW.into()),
        Datum::Float(_) if rounded.is_finite() => Ok(rounded.into()),
        _ => Ok(x[0].clone()),
    }
}

/// The quotient rounded down, and the remainder, which so has the sign of the divisor.
fn divide_down(dividend: &Datum, divisor: &Datum) -> (Datum, Datum) {
    if let (&Datum::Int(a), &Datum::Int(b)) = (dividend, divisor) {
        return match a.checked_div(b).zip(a.checked_rem(b)) {
            Some((quotient, rest)) if rest != 0 && (rest < 0) != (b < 0) => ((quotient - 1).into(), (rest + b).into()),
            Some((quotient, rest)) => (quotient.into(), rest.into()),
            None => (Datum::Null, Datum::Null),
        };
    }
    let quotient = (dividend.float() / divisor.float()).floor();
    (truncated(quotient).into(), (dividend.float() - divisor.float() * quotient).into())
}
