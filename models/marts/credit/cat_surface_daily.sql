select * from {{ ref('int_cat_surface_daily') }}
