import numpy as np
import pytest

import capstruct_lib as cs
from capstruct_kit.book import closed_form, constant_leverage, perpetuities
from capstruct_kit.book.circularity import convergence_picture
from capstruct_lib.display import Row, Table, sketch
from capstruct_lib.display.charts import Chart, Line
from capstruct_lib.tables.labels import number


def plotted(picture):
    return [line.get_xydata() for line in picture.figure.axes[0].lines]


def test_numbers_round_as_in_print():
    assert number(0.11 * 0.65 * 0.5, ".2%") == "3.58%"
    assert number(-1e-15) == "0.00"
    assert number(8_381_495_757_061.67, ",.0f") == "8,381,495,757,062"
    assert number(-1234.565, lang="es") == "-1.234,57"


def test_a_table_shows_every_row_and_keeps_text_as_text():
    table = Table("<i>", ["<a>"], [Row(f"<b>{i}", ["<script>"]) for i in range(500)], note="<u>")
    assert len(repr(table).splitlines()) == 503
    assert not any(tag in table._repr_html_() for tag in ("<i>", "<a>", "<b>0", "<script>", "<u>"))


def test_a_result_names_its_theory_and_puts_flows_under_their_years(ferry):
    result = cs.value(ferry, leverage=0.5, theory="miles-ezzell")
    assert '"miles-ezzell"' in repr(result)
    frame = result.table().to_frame()
    assert frame.loc["Free cash flow, FCF", 1] == 17
    assert frame.loc["Levered value, VL", 0] == result.levered_value[0]


def test_exhibit_2_plots_the_hump(ferry):
    curve, unlevered, [summit] = plotted(constant_leverage.value_picture(ferry))
    assert curve[50] == pytest.approx([0.5, 61.005813])
    assert unlevered[:, 1] == pytest.approx(58.6647, abs=5e-5)
    assert summit == pytest.approx([0.752587, 61.70], rel=1e-4)
    assert curve[:, 1].max() <= summit[1]


def test_only_ke_has_a_peak_among_the_rivals(ferry):
    rising = [
        (np.diff(xy[:, 1]) > 0).all() for xy in plotted(constant_leverage.rivals_picture(ferry))
    ]
    assert rising == [False, True, True]


@pytest.mark.parametrize(
    ("over", "printed"), [("debt", (24.28, 14.66)), ("leverage", (0.785, 0.823))]
)
def test_exhibits_4_to_7_peak_at_the_papers_optimum(ferry, over, printed):
    two_years = ferry.replace(fcf=[17, 20])
    first, second, values = closed_form.landscape(two_years, over)
    top = values.argmax()
    assert (first.flat[top], second.flat[top]) == pytest.approx(printed, rel=0.01)
    assert plotted(closed_form.contour_picture(two_years, over))[0][0] == pytest.approx(
        printed, rel=1e-3
    )


def test_the_convergence_and_growth_pictures(ferry):
    passes, exact = plotted(convergence_picture(cs.iterate(ferry, leverage=0.5)))
    assert passes[0, 1] == pytest.approx(84)
    assert passes[-1, 1] == pytest.approx(exact[0, 1]) == pytest.approx(61.005813)
    leverage, added = plotted(perpetuities.growth_picture(ferry.replace(fcf=[17], growth=0.03)))
    assert (np.diff(leverage[:, 1]) < 0).all()
    assert (np.diff(added[:, 1]) > 0).all()


def test_a_sketch_puts_a_mark_on_its_line():
    chart = Chart("x", "y", [Line("up", [0, 1, 2, 3], [0, 5, np.nan, 10])], marks=[(1, 5)])
    _, line, mark = sketch.pieces(chart)
    assert 'd="M72.0 220.0L194.0 116.0M438.0 12.0"' in line
    assert 'cx="194.0" cy="116.0"' in mark


def test_the_live_slider_follows_its_handle_dials_and_button(ferry):
    slider = constant_leverage.leverage_slider(ferry)
    assert ">61.01<" in slider.screen.value
    slider.handle.value = 90
    assert ">60.90<" in slider.screen.value
    slider.button.click()
    assert (slider.handle.value, "3.0310" in slider.screen.value) == (75, True)
    slider.dials["ku"].value = 20
    best = cs.optimize(ferry.replace(ku=0.2), constant=True)
    assert f"{best.tax_shield_value[0]:.4f}" in slider.screen.value
    slider.dials["kd"].value = 25
    assert "Kd has reached Ku" in slider.screen.value


def test_the_browsers_echo_is_not_a_move(ferry):
    slider = constant_leverage.leverage_slider(ferry)
    slider.button.click()
    at_optimum = slider.screen.value
    slider.handle.value = 75.00000000000001
    slider.dials["ku"].value = 15.000000000000002
    assert slider.screen.value == at_optimum
    slider.handle.value = 76
    assert f"{cs.value(ferry, leverage=0.76).tax_shield_value[0]:.4f}" in slider.screen.value
