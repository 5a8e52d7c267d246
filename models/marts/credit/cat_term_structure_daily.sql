select * from {{ ref('int_cat_term_structure_daily') }}
