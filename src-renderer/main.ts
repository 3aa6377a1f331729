import './zod-without-eval';
import 'katex/dist/katex.min.css';
import './styles/theme.css';
import './styles/controls.css';
import { mount } from 'svelte';
import App from './App.svelte';
import { Workspace } from './state/workspace.svelte';

const workspace = new Workspace(window.delaylab);
void Promise.all([window.delaylab.panes(), workspace.start()]).then(([panes]) =>
  mount(App, { target: document.body, props: { workspace, savedPanes: panes.ok ? panes.value : {} } }),
);
