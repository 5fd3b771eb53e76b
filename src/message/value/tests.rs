use std::convert::Infallible;

use super::*;
use crate::message::Fact;

fn any_of(texts: &[&str]) -> Value {
    texts.iter().map(|it| Template::words(*it).into()).collect()
}

fn choice(test: u64, then: &str, otherwise: &str) -> Value {
    let fact = Fact::truth(test);
    let mut value = any_of(&[then]).assuming(&fact.into());
    value.unite(any_of(&[otherwise]).assuming(&fact.negated().into()));
    value
}

fn printf(format: &str, values: &[Value]) -> Value {
    let mut arguments = FormatArguments {
        count: Some(values.len()),
        value: |index: usize, _| Ok::<_, Infallible>(values[index].clone()),
    };
    any_of(&[format]).printf(&mut arguments).unwrap()
}

fn messages(value: &Value) -> Vec<String> {
    let texts = value.texts().iter();
    texts
        .map(|it| it.template().to_message().to_string())
        .collect()
}

fn readings(value: &Value) -> Vec<String> {
    let readings = value.texts()[0]
        .template()
        .readings(&Facts::default(), "", "");
    readings.iter().map(|it| it.text.to_string()).collect()
}

#[test]
fn branches_on_one_condition_stay_together() {
    let joined = |test| messages(&choice(1, "(", "[").then(&choice(test, ")", "]")));
    assert_eq!(joined(1), ["()", "[]"]);
    assert_eq!(joined(2), ["()", "(]", "[)", "[]"]);
}

#[test]
fn only_a_format_without_words_takes_those_of_its_arguments() {
    let (known, unknown) = (any_of(&["a", "b"]), Value::unknown(Cause::Computed, None));
    let both = [known.clone(), unknown];
    assert_eq!(messages(&printf("%s%s\n", &both)), ["a%s", "b%s"]);
    let worded = printf("%s or %s", &both);
    assert_eq!(messages(&worded), ["%s or %s"]);
    assert_eq!(readings(&worded), ["a or %s", "b or %s"]);
    assert_eq!(readings(&printf("%s or %s", &[known])), [""; 0]);
}

#[test]
fn a_hole_with_too_many_values_stays_a_hole() {
    let many = |count| {
        (0..count)
            .map(|n: u32| Template::words(n.to_string()).into())
            .collect()
    };
    assert_eq!(readings(&printf("No %s", &[many(65)])), [""; 0]);
    assert_eq!(
        readings(&printf("%s %s", &[many(3), many(60)])),
        ["0 %s", "1 %s", "2 %s"]
    );
}

#[test]
fn a_text_that_multiplies_ends_as_unknown() {
    let double = |value: Value, _| value.then(&any_of(&["a", "b"]));
    let value = (0..40).fold(any_of(&["x"]), double);
    assert!(matches!(value.texts(), [only] if only.is_unknown()));
}

#[test]
fn a_parameter_is_replaced_in_holes_too() {
    let inner = Value::parameter(Some(0)).then(&printf(" at %s", &[Value::parameter(Some(1))]));
    let mut passed =
        |it: Parameter, _| Ok::<_, Infallible>(any_of(&[["Tea", "five"][it.index.unwrap()]]));
    let value = inner.substitute(&mut passed).unwrap();
    assert_eq!(messages(&value), ["Tea at %s"]);
    assert_eq!(readings(&value), ["Tea at five"]);
}
