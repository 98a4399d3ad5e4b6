"""The sentences in a result's `notes`, which say how the data were recorded and what was done."""

from dataclasses import replace

from majorant.recorded.recording import DIRECTION_IN_WORDS, Recording

# A treatment completes the words "They were". KEPT is for rounding that is too fine to matter.
PLACED = "placed in their rounding intervals by a fixed rule"
SPREAD = "spread at random in their rounding intervals"
KEPT = "kept as they are"

ANY_DIRECTION = "The p-value allows for any direction of rounding."


def notes_on(recording: Recording, treatment: str) -> tuple[str, ...]:
    """Return sentences on the grid or the ties, their treatment, and any values set aside."""
    notes = []
    if recording.grid is not None:
        reason = ", which is too fine to matter here" if treatment == KEPT else ""
        notes.append(f"{_precision(recording)}{reason}. They were {treatment}.")
    elif recording.ties and not _only_masses_repeat(recording):
        n = len(recording.values)
        repeats = n - len(recording.distinct.points)
        notes.append(f"{repeats} of {n} values repeat another, on no grid. They were {treatment}.")
    for mass in recording.masses:
        notes.append(f"There is a point mass at {mass:.6g}.")
    return (*notes, *recording.remarks)


def notes_on_test(
    recording: Recording, tested: Recording, treatment: str = PLACED
) -> tuple[str, ...]:
    """Return the notes of a test whose p-value came from `tested`, one of `recordings_to_test`."""
    notes = notes_on(replace(recording, masses=tested.masses, remarks=tested.remarks), treatment)
    if recording.grid and not recording.is_mode_stated:
        notes += (ANY_DIRECTION,)
    return notes


def _only_masses_repeat(recording: Recording) -> bool:
    is_repeated = recording.distinct.counts > 1
    return bool(recording.is_mass()[is_repeated].all())


def _precision(recording: Recording) -> str:
    """Return a clause such as "The values appear recorded to 0.1, rounded down"."""
    direction = ""
    if recording.is_mode_stated:
        direction = f", rounded {DIRECTION_IN_WORDS[recording.mode]}"
    if recording.digits:
        figures = "figure" if recording.digits == 1 else "figures"
        return f"The values appear to have {recording.digits} significant {figures}{direction}"
    verb = "are" if recording.is_width_stated else "appear"
    return f"The values {verb} recorded to {recording.rounding:.6g}{direction}"
