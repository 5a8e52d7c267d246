{#
    The `path` and `month` of each monthly file that was saved before its last month had ended. Such a file dates its
    rows at month ends, but its last date falls further short of the month's last session than any earlier one does.
    The source has the columns `path` and `date`, as the files state them.
#}
{% macro unfinished_months(source) -%}
    select
        path,
        max(month) as month
    from (
        select
            dated.path,
            month_ends.month,
            max(dated.date) as last_date,
            month_ends.last_session - max(dated.date) as days_short,
            month_ends.month = max(month_ends.month) over (partition by dated.path) as is_last
        from {{ source }} as dated
        inner join {{ ref('int_month_ends') }} as month_ends on date_trunc('month', dated.date) = month_ends.month
        group by dated.path, month_ends.month, month_ends.last_session
    ) as months
    group by path
    having
        max(days_short) filter (is_last) > greatest(max(days_short) filter (not is_last and days_short <= 4), 0)
        -- A file that dates its rows by the start or the middle of each month cannot show it.
        and coalesce(median(days_short) filter (not is_last) <= 4, day(max(last_date)) > 4)
{%- endmacro %}
