{#
    Tailhouse's materializations. A model opts in by naming one, and dbt's own are left as they are. Each of them leaves
    a model alone while its code, its settings and its inputs are the same, so such a model must be a pure function of
    those. docs/architecture.md describes them.
#}

{% materialization cached_table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% set plan = tailhouse.plan_build() %}
    {% if plan.changed and plan.python %}
        {% call statement('main', language='python') %}{{ tailhouse.python_job(plan.scratch, plan.python) }}{% endcall %}
    {% endif %}
    {{ return(tailhouse.store(plan, 'table')) }}
{% endmaterialization %}


{# A view with an `event_time` promises that each of its rows depends only on input rows of the same month. #}
{% materialization cached_view, adapter='duckdb' %}
    {{ return(tailhouse.store(tailhouse.plan_build(), 'view')) }}
{% endmaterialization %}


{#
    A cached table that replaces only its recent months when only dated input has changed. Those start one month before
    the change, because whether a month is finished depends on the next one. The model narrows its inputs with `recent`.

    One still earlier month is computed as a check. The change cannot reach it, so it must come out as it is stored. If
    it does not, the model needs more input than it asked for, and it is built in full.
#}
{% materialization incremental_by_month, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% set plan = tailhouse.plan_build() %}
    {% if plan.changed and plan.changed != '-infinity' and not plan.changed_rows %}
        {% set since = "(date '" ~ plan.changed ~ "' - interval 1 month)::date" %}
        {% set checked_month = "(date '" ~ plan.changed ~ "' - interval 2 month)::date" %}
        {% do run_query('set variable rebuild_from = ' ~ checked_month) %}
        {% if plan.python %}
            {% call statement('main', language='python') %}{{ tailhouse.python_job(plan.scratch, plan.python) }}{% endcall %}
            {% do tailhouse.raise_model_error() %}
        {% else %}
            {% do run_query('create or replace table ' ~ plan.scratch ~ ' as (\n' ~ compiled_code ~ '\n)') %}
        {% endif %}
        {% do run_query('reset variable rebuild_from') %}
        {% if tailhouse.is_as_stored(plan.scratch, checked_month) %}
            {{ return(tailhouse.store(plan, 'table', since)) }}
        {% endif %}
        {% do exceptions.warn(model.name ~ ' needs more input than it takes with recent(), so it was built in full.') %}
        {% do run_query('drop table ' ~ plan.scratch) %}
    {% endif %}
    {% if plan.changed and plan.python %}
        {% call statement('main', language='python') %}{{ tailhouse.python_job(plan.scratch, plan.python) }}{% endcall %}
    {% endif %}
    {{ return(tailhouse.store(plan, 'table')) }}
{% endmaterialization %}


{# A table of files. Its Python model returns an object that brings the table up to date in place. #}
{% materialization raw, adapter='duckdb', supported_languages=['python'] %}
    {% if should_full_refresh() %}
        {% do run_query(
            "delete from meta.file_digests where raw_table = '" ~ model.name ~ "'; drop table if exists " ~ this
        ) %}
    {% endif %}
    {% call statement('main', language='python') %}{{ tailhouse.python_job(this) }}{% endcall %}
    {% do tailhouse.raise_model_error() %}
    {% set files = tailhouse.current_files() %}
    {% if not tailhouse.can_keep(load_cached_relation(this)) or tailhouse.first_changed_month(files) %}
        {% call statement('record') %}
            {{ tailhouse.record_digests() if model.name == 'raw_files' else tailhouse.record_file_digests() }}
            {{ tailhouse.record_inputs(files) }}
        {% endcall %}
        {% do adapter.commit() %}
    {% endif %}
    {{ return({'relations': [this.incorporate(type='table')]}) }}
{% endmaterialization %}
