from majorant.study import zip_intervals


def intervals(inputs):
    return zip_intervals(inputs.replicates("fits"), true="slope")
