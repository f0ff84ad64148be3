"""Catalogues: building a table or a sweep into a folder of gears, and searching that folder.

`batch.py` runs a build. `sources.py` turns the input into rows: `headings.py` and `columns.py` say
what each column means, and `rows.py` reads a row with `row_kinds.py`, `row_values.py` and
`cells.py`. `given_values.py` finds a row's spare values, and `overlooked.py` its notes that may be
parameters. `updater.py` decides what each row needs, `workers.py` runs `task.py` on it, and
`folder.py` puts the files in place. A task compares its gear with the row's `figures.py`, and
`misreadings.py` explains any difference. `search.py` reads the index.
"""
