select * from {{ ref('int_option_moments_daily') }}
