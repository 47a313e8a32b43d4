"""Makes messages of the English that pydantic and the operating system write."""

from collections.abc import Mapping
from typing import Any

from minga.translation.catalogue import phrase
from minga.translation.messages import as_message, join, message

_VALIDATION = {
    "missing": phrase("Field required"),
    "greater_than": phrase("Input should be greater than {gt}"),
    "greater_than_equal": phrase("Input should be greater than or equal to {ge}"),
    "less_than": phrase("Input should be less than {lt}"),
    "less_than_equal": phrase("Input should be less than or equal to {le}"),
    "literal_error": phrase("Input should be {expected}"),
    "finite_number": phrase("Input should be a finite number"),
    "int_type": phrase("Input should be a valid integer"),
    "float_type": phrase("Input should be a valid number"),
    "string_type": phrase("Input should be a valid string"),
    "list_type": phrase("Input should be a valid list"),
    "tuple_type": phrase("Input should be a valid tuple"),
    "dict_type": phrase("Input should be a valid dictionary"),
    "model_type": phrase("Input should be a valid dictionary or instance of {class_name}"),
    "bool_type": phrase("Input should be a valid boolean"),
    "bool_parsing": phrase("Input should be a valid boolean, unable to interpret input"),
    "date_type": phrase("Input should be a valid date"),
    "date_from_datetime_parsing": phrase("Input should be a valid date or datetime, {error}"),
    "date_from_datetime_inexact": phrase(
        "Datetimes provided to dates should have zero time - e.g. be exact dates"
    ),
    "invalid_key": phrase("Keys should be strings"),
    "too_short": phrase(
        "{field_type} should have at least {min_length} item after validation, not {actual_length}"
    ),
}
_SYSTEM = (
    phrase("Permission denied"),
    phrase("No such file or directory"),
    phrase("Is a directory"),
    phrase("Not a directory"),
    phrase("No space left on device"),
    phrase("Read-only file system"),
)


def validation_message(detail: Mapping[str, Any]) -> str:
    """Return pydantic's text for one error. It stays English where its wording is not known."""
    context = dict(detail.get("ctx", {}))
    if detail["type"] == "value_error":
        return as_message(context["error"])
    for name, value in context.items():
        if isinstance(value, float) and value.is_integer():
            context[name] = int(value)
    if expected := context.get("expected"):
        context["expected"] = join(message(" or "), expected.split(" or "))
    known = message(_VALIDATION.get(detail["type"], ""), **context)
    return known if known == detail["msg"] else str(detail["msg"])


def system_message(error: OSError) -> str:
    """Return the cause of an error of the operating system, translatable if it is a common one."""
    cause = error.strerror or str(error)
    return message(cause) if cause in _SYSTEM else cause
