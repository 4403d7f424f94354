# Temporal's dynamic configuration, which it reads again while it runs. Tenure needs none.
{}
