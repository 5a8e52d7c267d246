{% for vendor, source, is_kept in [
    ('CRSP', ref('int_crsp_rows'), 'exclusion is null'), ('plain panel', ref('int_panel_rows'), 'true')
] -%}
    select
        'stocks' as suite,
        '{{ vendor }} ' || if(is_daily, 'daily', 'monthly') as subject,
        date_trunc('month', date)::date as month,
        bool_or(is_simulated) as is_simulated,
        {{ days_present('date') }} as days,
        count(*) / bit_count({{ days_present('date') }}) as member_count,
        {{ share_of('total_return is null') }} as missing_share,
        {{ share_of('total_return = 0') }} as unchanged_share,
        {{ share_of('total_return not between -0.6 and 1') }} as extreme_share,
        max(abs(total_return)) as largest_move,
        exp({{ steady_mean('ln(market_cap)') }}) as typical_market_cap
    from {{ source }}
    where {{ is_kept }}
    group by is_daily, month
    {{ 'union all' if not loop.last }}
{% endfor %}
