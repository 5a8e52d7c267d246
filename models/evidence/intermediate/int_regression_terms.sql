{{ config(materialized='cached_view') }}

with terms as (
    select
        * exclude (terms, estimates, standard_errors, p_values, hodrick_t_statistics, ivx_p_values),
        terms[least(2, len(terms))] as first_term,
        unnest(terms) as term,
        unnest(estimates) as estimate,
        unnest(standard_errors) as standard_error,
        unnest(p_values) as p_value,
        unnest(hodrick_t_statistics) as hodrick_t_statistic,
        unnest(ivx_p_values) as ivx_p_value
    from {{ ref('est_regressions') }}
)

select
    * replace (
        {% for column in ['t_statistic_low', 'low_without_month', 't_statistic_high', 'high_without_month'] %}
            if(term = first_term, {{ column }}, null) as {{ column }}{{ ',' if not loop.last }}
        {% endfor %}
    ),
    estimate / standard_error as t_statistic,
    case
        when hodrick_t_statistic is not null then 'hodrick'
        when p_value is not null then 'newey_west'
    end as p_value_method
from terms
