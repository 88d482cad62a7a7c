import {
  BarController,
  BarElement,
  Chart,
  Filler,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
  Title,
} from 'chart.js';
import { MatrixController, MatrixElement } from 'chartjs-chart-matrix';
import annotation from 'chartjs-plugin-annotation';
import zoom from 'chartjs-plugin-zoom';
import { errorBars } from './error-bars';

Chart.register(BarController, LineController, MatrixController);
Chart.register(BarElement, LineElement, MatrixElement, PointElement, LinearScale, LogarithmicScale);
Chart.register(Filler, Legend, Title, annotation, zoom, errorBars);
Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;
Chart.defaults.font.size = 11;
Chart.defaults.plugins.legend.display = false;

// As Chart.js's own browser build does, so that what was drawn can be inspected.
Object.assign(window, { Chart });

export { Chart as Canvas };
