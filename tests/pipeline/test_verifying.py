from majorant.pipeline.configuration import Settings
from majorant.pipeline.graph import Pipeline
from majorant.pipeline.verifying import absent_data


def test_a_table_whose_data_set_is_elsewhere_is_not_blamed_on_its_shards(tmp_path):
    def table4():
        pipeline = Pipeline(Settings({"data_dir": str(tmp_path)}))
        return pipeline.studies["woodroofe_sun"].stored["table4"]

    assert "the data set aircraft" in absent_data(table4())
    assert "--config data_dir=" in absent_data(table4())
    (tmp_path / "aircraft.csv").write_text("plane,interval\n")
    assert absent_data(table4()) == ""
