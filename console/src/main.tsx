import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Router } from 'wouter';
import { App } from './app.js';
import { PREFIX } from './base-path.js';
import { takeArrival } from './session/sign-on.js';

const root = document.getElementById('root');
if (root) {
  createRoot(root).render(
    <StrictMode>
      <Router base={`${PREFIX}/console`}>
        <App arrival={takeArrival()} />
      </Router>
    </StrictMode>,
  );
}
