from majorant.study import performance


def measures(inputs):
    return performance(inputs.replicates("fits"), true="slope", reference="least_squares")
