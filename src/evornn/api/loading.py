"""Reads a saved model or estimator."""

import json
import os
from typing import TYPE_CHECKING

from evornn.api import model, saved
from evornn.errors import UserError

if TYPE_CHECKING:
    from evornn.api.estimator import RecurrentRegressor


def load(path: str | os.PathLike[str]) -> "model.Model | RecurrentRegressor":
    try:
        stored = json.loads(saved.require_path(path).read_bytes())
        if "evornn_regressor" not in stored:
            return model.from_json(stored, path)
        from evornn.api import estimator  # only an estimator needs scikit-learn

        return estimator.from_json(stored, path)
    except OSError as failure:
        raise UserError(f"{path} cannot be read: {failure.strerror}.") from None
    except (ValueError, KeyError, TypeError, IndexError):
        raise UserError(f"{path} is damaged, or is not a model that evornn saved.") from None
