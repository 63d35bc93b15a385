"""The lightest standard profile that passes."""

from design.selection.search import Choice, alternatives, choices_json, select_profiles

__all__ = ["Choice", "alternatives", "choices_json", "select_profiles"]
