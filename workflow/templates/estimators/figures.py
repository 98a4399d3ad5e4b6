from majorant.study import zip_plot


def coverage(results):
    return zip_plot(results.read("intervals"))
