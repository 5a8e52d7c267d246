{{ config(materialized='cached_view') }}

with terms as (
    select
        * exclude (terms, estimates, standard_errors, p_values, hodrick_errors),
        unnest(terms) as term,
        unnest(estimates) as estimate,
        unnest(standard_errors) as standard_error,
        unnest(p_values) as p_value,
        unnest(hodrick_errors) as hodrick_standard_error
    from {{ ref('est_regressions') }}
)

select
    *,
    estimate / standard_error as t_statistic,
    -- Hodrick's errors assume that nothing predicts, which says nothing about the constant.
    if(term = 'constant', null, estimate / hodrick_standard_error) as hodrick_t_statistic
from terms
