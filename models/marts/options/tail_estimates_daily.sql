select * from {{ ref('int_tail_estimates_daily') }}
