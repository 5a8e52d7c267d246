select * from {{ ref('int_cds_beliefs_daily') }}
