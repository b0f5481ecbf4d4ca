name: Thesis chapter
description: >
  An empirical chapter on how an epidemic spread within and between regions: data, models, tables,
  figures and limits. Knits to HTML, PDF and Word.
create_dir: false
