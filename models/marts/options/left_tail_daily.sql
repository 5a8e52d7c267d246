select * from {{ ref('int_left_tail_daily') }}
