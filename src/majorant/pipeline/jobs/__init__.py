"""What each kind of job does. Planning a run imports none of it."""
