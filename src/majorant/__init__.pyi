from majorant.aging.inference import aging_test as aging_test
from majorant.aging.transition import aging_transition as aging_transition
from majorant.common.validity import ValidityWarning as ValidityWarning
from majorant.densities.fit import fit_density as fit_density
from majorant.mean.inference import mean_interval as mean_interval
from majorant.mean.inference import mean_lower_bound as mean_lower_bound
from majorant.mean.inference import mean_test as mean_test
from majorant.mean.inference import mean_upper_bound as mean_upper_bound
from majorant.montecarlo.frames import read_replicates as read_replicates
from majorant.montecarlo.power import power_table as power_table
from majorant.montecarlo.sizing import sample_size as sample_size
from majorant.pointwise.law import banerjee_wellner as banerjee_wellner
from majorant.pointwise.models import current_status as current_status
from majorant.pointwise.models import monotone_density as monotone_density
from majorant.pointwise.models import monotone_hazard as monotone_hazard
from majorant.pointwise.models import monotone_regression as monotone_regression
from majorant.pointwise.models import panel_count as panel_count
from majorant.shape.inference import shape_test as shape_test
from majorant.uniformity.estimate import penalized_density as penalized_density
from majorant.uniformity.inference import trend_test as trend_test
from majorant.uniformity.inference import uniformity_test as uniformity_test

__version__: str
from majorant.plots.plot import plot as plot
