select * from {{ ref('int_right_tail_daily') }}
