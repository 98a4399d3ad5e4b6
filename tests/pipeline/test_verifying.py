import pytest

from majorant.pipeline.configuration import Settings
from majorant.pipeline.graph import Pipeline
from majorant.pipeline.verifying import other_data


def table4(folder, data):
    (folder / "aircraft.csv").unlink(missing_ok=True)
    if data:
        (folder / "aircraft.csv").write_text(data)
    return Pipeline(Settings({"data_dir": str(folder)})).studies["woodroofe_sun"].stored["table4"]


@pytest.mark.parametrize(
    ("in_the_run", "now", "cause"),
    [("a", None, "is not in"), (None, "a", "the run lacked it"), ("a", "b", "is not the same")],
)
def test_other_data_are_named_as_the_cause_of_a_fault(tmp_path, in_the_run, now, cause):
    recorded = table4(tmp_path, in_the_run).sources["data_sets"]
    message = other_data(table4(tmp_path, now), recorded)
    assert "the data set aircraft" in message and cause in message
    assert "--config data_dir=" in message


@pytest.mark.parametrize("data", [None, "a"])
def test_data_that_are_as_in_the_run_are_not_blamed(tmp_path, data):
    recorded = table4(tmp_path, data).sources["data_sets"]
    assert other_data(table4(tmp_path, data), recorded) == ""


def test_the_record_is_made_again_for_other_data_even_if_no_table_changes(tmp_path):
    def recipe(data):
        (tmp_path / "aircraft.csv").write_text(data)
        pipeline = Pipeline(Settings({"data_dir": str(tmp_path)}))
        return pipeline.studies["woodroofe_sun"].record.recipe()

    assert recipe("a") == recipe("a") != recipe("b")
