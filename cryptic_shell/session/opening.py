"""Choosing where an engine comes from."""

from pathlib import Path

from cryptic_shell.base.files import shipped
from cryptic_shell.session.source import EngineSource


def source_for(model: Path | None, profile: str | None) -> EngineSource:
    """With neither a model nor a profile, the demo. Raises CrypticError."""
    if profile is not None:
        from cryptic_shell.session.profile_source import ProfileSource

        return ProfileSource(profile)
    from cryptic_shell.session.model_source import ModelSource

    return ModelSource(model or shipped("demo.model"))
