import type { FrameLocator, Locator, Page } from 'playwright-core';

export interface DrawnChart {
  readonly x: readonly [min: number, max: number];
  readonly yType: string;
  readonly xTitle: string;
  readonly datasets: readonly {
    readonly label: string;
    readonly data: readonly { x: number; y: number | null; low?: number; high?: number }[];
  }[];
}

/** As much of Chart.js and the DOM as is read here. */
interface Inspectable {
  readonly ownerDocument: {
    readonly defaultView: { readonly Chart: { getChart(canvas: unknown): LiveChart } };
  };
}
interface LiveChart {
  readonly data: { readonly datasets: DrawnChart['datasets'] };
  readonly scales: Readonly<Record<'x' | 'y', LiveScale>>;
}
interface LiveScale {
  readonly min: number;
  readonly max: number;
  readonly type: string;
  readonly options: { readonly title: { readonly text: string } };
  getPixelForValue(value: number): number;
}

/** Drives the panel, in the editor's webview or as an offline page, and reads its live charts. */
export class PanelDriver {
  constructor(
    private readonly page: Page,
    readonly root: Page | FrameLocator = page,
  ) {}

  async openTab(name: string): Promise<void> {
    await this.root.getByRole('tab', { name, exact: true }).click();
    await this.root.getByRole('tab', { name, exact: true, selected: true }).waitFor();
  }

  /** A control by its label. Those under "Options" are brought out first. */
  async control(label: string): Promise<Locator> {
    const control = this.root.getByLabel(label, { exact: true });
    await control.waitFor({ state: 'attached' });
    if (!(await control.isVisible())) await this.root.getByRole('button', { name: 'Options' }).click();
    return control;
  }

  async select(label: string, option: string): Promise<void> {
    await (await this.control(label)).selectOption({ label: option });
  }

  /** Types into a picker or a number box. */
  async enter(label: string, text: string): Promise<void> {
    const control = await this.control(label);
    await control.fill(text);
    await control.press('Enter');
  }

  card(id: string): Locator {
    return this.root.locator(`[data-chart="${id}"], [data-table="${id}"]`);
  }

  drawn(id: string): Promise<DrawnChart> {
    return this.canvas(id).evaluate((canvas: Inspectable) => {
      const { data, scales } = canvas.ownerDocument.defaultView.Chart.getChart(canvas);
      return {
        x: [scales.x.min, scales.x.max] as const,
        yType: scales.y.type,
        xTitle: scales.x.options.title.text,
        datasets: data.datasets.map(({ label, data: points }) => ({ label, data: points })),
      };
    });
  }

  /** Where a place on a chart's axes is, from the corner of its canvas. With no `y`, halfway up. */
  positionOf(id: string, x: number, y?: number): Promise<{ x: number; y: number }> {
    return this.canvas(id).evaluate(
      (canvas: Inspectable, place) => {
        const { scales } = canvas.ownerDocument.defaultView.Chart.getChart(canvas);
        const height = place.y ?? (scales.y.min + scales.y.max) / 2;
        return { x: scales.x.getPixelForValue(place.x), y: scales.y.getPixelForValue(height) };
      },
      { x, y },
    );
  }

  async hover(id: string, x: number, y?: number): Promise<void> {
    await this.canvas(id).hover({ position: await this.positionOf(id, x, y) });
  }

  async click(id: string, x: number, y?: number): Promise<void> {
    await this.canvas(id).click({ position: await this.positionOf(id, x, y) });
  }

  async drag(id: string, from: number, to: number): Promise<void> {
    await this.hover(id, from);
    await this.page.mouse.down();
    await this.hover(id, (from + to) / 2);
    await this.hover(id, to);
    await this.page.mouse.up();
  }

  private canvas(id: string): Locator {
    return this.card(id).locator('.plot > canvas');
  }
}
