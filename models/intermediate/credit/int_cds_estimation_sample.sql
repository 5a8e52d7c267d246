-- All that the parameters are estimated from: each firm's curves and, with no entity_id, the average firm's.
-- Days after cds_estimation_end leave this table as it is, and so cause no estimation.
with curves as (
    select * from {{ ref('int_cds_usable_curves') }}
    union all by name
    select
        date,
        survival_3y,
        survival_5y,
        survival_7y,
        survival_10y
    from {{ ref('int_cds_days') }}
    where survival_5y is not null
)

select * from curves
where coalesce(date <= {{ setting('cds_estimation_end') }}, true)
